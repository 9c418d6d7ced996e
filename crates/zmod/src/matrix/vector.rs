//! One row of a matrix, in the most compact of three layouts.

/// A finitely supported sequence of integers. The layout is a function of the entries, so derived
/// equality is equality of sequences.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Vector {
    /// The non-zero entries, by increasing index.
    Sparse(Vec<(usize, u64)>),
    /// The index of the first non-zero entry, and the run from there to the last.
    Narrow(usize, Vec<u32>),
    /// The same, when some entry needs more than 32 bits.
    Wide(usize, Vec<u64>),
}

/// What a first pass over the non-zero entries must learn to choose a layout.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outline {
    count: usize,
    start: usize,
    end: usize,
    bits: u64,
}

impl Outline {
    #[inline]
    pub(crate) fn record(&mut self, index: usize, value: u64) {
        if self.count == 0 {
            self.start = index;
        }
        self.count += 1;
        self.end = index + 1;
        self.bits |= value;
    }

    /// Room for the recorded entries, which must then all be [put](Vector::put) in order.
    pub(crate) fn allocate(self) -> Vector {
        let span = self.end - self.start;
        let narrow = self.bits >> 32 == 0;
        if self.count < 8 || span > self.count * if narrow { 4 } else { 2 } {
            Vector::Sparse(Vec::with_capacity(self.count))
        } else if narrow {
            Vector::Narrow(self.start, vec![0; span])
        } else {
            Vector::Wide(self.start, vec![0; span])
        }
    }
}

impl Default for Vector {
    fn default() -> Self {
        Self::Sparse(Vec::new())
    }
}

/// Collects entries given by increasing index. Zeros are dropped.
impl FromIterator<(usize, u64)> for Vector {
    fn from_iter<I: IntoIterator<Item = (usize, u64)>>(entries: I) -> Self {
        let entries: Vec<_> = entries.into_iter().filter(|&(_, x)| x != 0).collect();
        Self::from_non_zero(&entries)
    }
}

impl Vector {
    pub(crate) fn from_non_zero(entries: &[(usize, u64)]) -> Self {
        let mut outline = Outline::default();
        entries.iter().for_each(|&(j, x)| outline.record(j, x));
        let mut vector = outline.allocate();
        entries.iter().for_each(|&(j, x)| vector.put(j, x));
        vector
    }

    pub(crate) fn single(index: usize, value: u64) -> Self {
        if value == 0 { Self::default() } else { Self::Sparse(vec![(index, value)]) }
    }

    #[inline]
    pub(crate) fn put(&mut self, index: usize, value: u64) {
        match self {
            Self::Sparse(entries) => entries.push((index, value)),
            Self::Narrow(start, run) => run[index - *start] = value as u32,
            Self::Wide(start, run) => run[index - *start] = value,
        }
    }

    /// The number of stored entries: the cost of adding this vector to another.
    pub(crate) fn weight(&self) -> usize {
        match self {
            Self::Sparse(entries) => entries.len(),
            Self::Narrow(_, run) => run.len(),
            Self::Wide(_, run) => run.len(),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.weight() == 0
    }

    /// The non-zero entries, by increasing index.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        let stored = move |k: usize| match self {
            Self::Sparse(entries) => entries[k],
            Self::Narrow(start, run) => (start + k, u64::from(run[k])),
            Self::Wide(start, run) => (start + k, run[k]),
        };
        (0..self.weight()).map(stored).filter(|&(_, x)| x != 0)
    }

    pub(crate) fn get(&self, index: usize) -> u64 {
        match self {
            Self::Sparse(entries) => {
                entries.binary_search_by_key(&index, |&(j, _)| j).map_or(0, |k| entries[k].1)
            }
            Self::Narrow(start, run) => run.get(index.wrapping_sub(*start)).map_or(0, |&x| x.into()),
            Self::Wide(start, run) => run.get(index.wrapping_sub(*start)).map_or(0, |&x| x),
        }
    }

    /// Applies `f(index, entry)` to the non-zero entries.
    pub(crate) fn map(&self, f: impl Fn(usize, u64) -> u64) -> Self {
        self.iter().map(|(j, x)| (j, f(j, x))).collect()
    }

    pub(crate) fn to_dense(&self, length: usize) -> Vec<u64> {
        let mut dense = vec![0; length];
        self.iter().for_each(|(j, x)| dense[j] = x);
        dense
    }
}
