//! Aligned scratch memory that each thread reuses.
//!
//! An elimination over a large field takes and frees megabytes of spectra. Left to the system
//! allocator, they are unmapped and faulted in again, which costs more than the transforms.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

/// The most words that a thread keeps for reuse: 64 MiB.
const POOL_WORDS: usize = 1 << 23;
/// Words in a cache line.
const LINE: usize = 8;

struct Pool {
    /// The n-th list holds blocks of 2^n + `LINE` words.
    free: [Vec<Box<[u64]>>; usize::BITS as usize],
    words: usize,
}

thread_local! {
    static POOL: RefCell<Pool> = const { RefCell::new(Pool { free: [const { Vec::new() }; usize::BITS as usize], words: 0 }) };
}

/// A slice of numbers that starts on a cache line.
#[derive(Debug)]
pub(crate) struct Buffer<T> {
    block: Box<[u64]>,
    len: usize,
    item: PhantomData<T>,
}

impl<T: Pod> Buffer<T> {
    /// A buffer with arbitrary contents.
    #[inline]
    pub(crate) fn new(len: usize) -> Self {
        Self { block: take((len * size_of::<T>()).div_ceil(8)), len, item: PhantomData }
    }

    #[inline]
    pub(crate) fn zeroed(len: usize) -> Self {
        let mut buffer = Self::new(len);
        buffer.fill(T::zeroed());
        buffer
    }

    #[inline]
    fn start(&self) -> usize {
        self.block.as_ptr().addr().wrapping_neg() / 8 % LINE
    }
}

fn take(words: usize) -> Box<[u64]> {
    let size = words.next_power_of_two();
    let reused = POOL.try_with(|pool| {
        let mut pool = pool.borrow_mut();
        let block = pool.free[size.ilog2() as usize].pop()?;
        pool.words -= block.len();
        Some(block)
    });
    reused.ok().flatten().unwrap_or_else(|| vec![0; size + LINE].into())
}

fn give_back(block: Box<[u64]>) {
    // The pool is gone if the thread is ending, and then the block is simply freed.
    let _ = POOL.try_with(|pool| {
        let mut pool = pool.borrow_mut();
        if pool.words + block.len() <= POOL_WORDS {
            pool.words += block.len();
            pool.free[(block.len() - LINE).ilog2() as usize].push(block);
        }
    });
}

impl<T> Drop for Buffer<T> {
    #[inline]
    fn drop(&mut self) {
        give_back(std::mem::take(&mut self.block));
    }
}

impl<T: Pod> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.len);
        copy.copy_from_slice(self);
        copy
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &bytemuck::cast_slice(&self.block[self.start()..])[..self.len]
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let start = self.start();
        &mut bytemuck::cast_slice_mut(&mut self.block[start..])[..self.len]
    }
}
