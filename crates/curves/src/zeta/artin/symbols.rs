//! Frobenius in an abelian cover of the line, from power residue symbols and traces.
//!
//! A character `χ` of order dividing `q - 1` has an eigenfunction `z`, and Frobenius at `x` multiplies `z` by
//! a power of the value of `z^m`. A character of order `p` has a `z` with `g z = z + χ(g)`, and Frobenius adds
//! the trace of the value of `z^p - z`. A few such characters tell the elements of the group apart.

use ff::{Element, Poly};
use num_integer::Integer;
use num_traits::Zero;
use rayon::prelude::*;

use super::characters::{exponent, powers};
use crate::algebra::residue;
use crate::error::{Error, Result};
use crate::zeta::count::WordField;
use crate::{Function, GaloisCover};

const DEFECT: Error = Error::SelfCheck("a residue symbol is not a value of its character");

struct Symbol {
    /// The power `m`, or `None` for a character of order `p`.
    order: Option<usize>,
    /// The function `z^m` or `z^p - z` of `t`.
    fraction: [Poly; 2],
    /// The constant that each element of the group multiplies `z` by, or adds to it.
    values: Vec<Element>,
}

pub(super) struct Symbols {
    order: usize,
    list: Vec<Symbol>,
}

/// The exponent of the group, without one factor `p`.
fn tame_exponent(cover: &GaloisCover) -> usize {
    let exponent = exponent(cover);
    exponent / (exponent as u64).gcd(&cover.base().field().characteristic()) as usize
}

impl Symbols {
    pub(super) fn apply_to(cover: &GaloisCover) -> bool {
        let commutes = |&g: &usize| cover.generators().iter().all(|&h| cover.mul(g, h) == cover.mul(h, g));
        cover.base().degree() == 1
            && cover.morphism().preserves_parameter()
            && cover.constant_degree() == 1
            && cover.generators().iter().all(commutes)
            && ((cover.base().field().order() - 1u8) % tame_exponent(cover)).is_zero()
    }

    pub(super) fn new(cover: &GaloisCover) -> Result<Self> {
        let (mut kernel, mut list): (Vec<_>, _) = ((1..cover.order()).collect(), Vec::new());
        // An element of least order in the kernel so far has prime order.
        while let Some(cyclic) = kernel.iter().map(|&g| powers(cover, g)).min_by_key(Vec::len) {
            let character = extend_character(cover, &cyclic);
            let wild = cyclic.len() as u64 == cover.base().field().characteristic();
            let symbol = if wild {
                Symbol::additive(cover, &character)
            } else {
                Symbol::multiplicative(cover, &character)
            };
            let symbol =
                symbol.filter(|symbol| symbol.values[cyclic[1]] != symbol.values[0]).ok_or(DEFECT)?;
            kernel.retain(|&g| symbol.values[g] == symbol.values[0]);
            list.push(symbol);
        }
        Ok(Self { order: cover.order(), list })
    }

    /// For each element, at how many primes that generate the field it is Frobenius; and the primes at which
    /// a symbol is not defined, which are left out.
    pub(super) fn sweep(&self, field: &impl WordField) -> Result<(Vec<u64>, Vec<Poly>)> {
        let signature = |g: usize| self.list.iter().map(|symbol| field.import(&symbol.values[g])).collect();
        let mut signatures: Vec<(Vec<u32>, usize)> = (0..self.order).map(|g| (signature(g), g)).collect();
        signatures.sort();
        let fractions: Vec<_> =
            self.list.iter().map(|symbol| symbol.fraction.each_ref().map(|f| field.import_poly(f))).collect();

        let empty = || (vec![0; self.order], Vec::new());
        let batch = |(points, sizes): (Vec<u32>, Vec<u32>)| {
            let generic = points
                .into_iter()
                .zip(sizes)
                .filter(|&(_, size)| size as usize == field.constants().degree());
            let points: Vec<_> = generic.map(|(x, _)| x).collect();
            let values: Vec<_> =
                fractions.iter().map(|pair| pair.each_ref().map(|f| field.evaluate(f, &points))).collect();
            let ((mut counts, mut special), mut signature) = (empty(), Vec::new());
            for (i, &x) in points.iter().enumerate() {
                signature.clear();
                signature.extend(
                    self.list.iter().zip(&values).map_while(|(symbol, [a, b])| symbol.at(field, a[i], b[i])),
                );
                if signature.len() < self.list.len() {
                    special.push(residue::minimal_polynomial(field.constants(), &field.export(x)));
                } else {
                    let found =
                        signatures.binary_search_by(|entry| entry.0.cmp(&signature)).map_err(|_| DEFECT)?;
                    counts[signatures[found].1] += 1;
                }
            }
            Ok((counts, special))
        };
        field.orbits().map(batch).try_reduce(empty, |(a, mut special), (b, more)| {
            special.extend(more);
            Ok((a.iter().zip(b).map(|(a, b)| a + b).collect(), special))
        })
    }
}

impl Symbol {
    fn multiplicative(cover: &GaloisCover, character: &[usize]) -> Option<Self> {
        let (top, field, order) = (cover.top(), cover.top().field(), tame_exponent(cover));
        let root = field.root_of_unity(order as u64)?;
        let values: Vec<_> = character.iter().map(|&e| field.pow(&root, e as u64)).collect();
        let resolvent =
            |w: &Function| combination(cover, &conjugates(cover, w), |g| values[cover.inv(g)].clone());
        let z = top.basis().iter().map(resolvent).find(|z| !z.is_zero())?;
        Some(Self { order: Some(order), fraction: fraction(&top.pow(&z, order as i64)?)?, values })
    }

    fn additive(cover: &GaloisCover, character: &[usize]) -> Option<Self> {
        let (top, field) = (cover.top(), cover.top().field());
        let values: Vec<_> = character.iter().map(|&e| field.from_u64(e as u64)).collect();
        let w = top.basis().into_iter().find(|w| !top.trace(w).0.is_zero())?;
        let sum = combination(cover, &conjugates(cover, &w), |g| field.neg(&values[g]));
        let z = top.div(&sum, &top.polynomial(top.trace(&w).0))?;
        let f = top.sub(&top.pow(&z, field.characteristic() as i64)?, &z);
        Some(Self { order: None, fraction: fraction(&f)?, values })
    }

    /// The value of the character on Frobenius at a point, from those of the numerator and denominator there.
    #[inline]
    fn at(&self, field: &impl WordField, numerator: u32, denominator: u32) -> Option<u32> {
        if let Some(order) = self.order {
            // An integral z gives a polynomial.
            return (numerator != field.zero())
                .then(|| field.pow(numerator, (field.order() - 1) / order as u32));
        }
        (denominator != field.zero()).then(|| {
            let value = field.mul(numerator, field.inv(denominator));
            (1..field.constants().target().degree())
                .fold(value, |sum, _| field.add(field.frobenius(sum), value))
        })
    }
}

/// A homomorphism to `Z/e`, for `e` the exponent, that is faithful on a cyclic subgroup.
fn extend_character(cover: &GaloisCover, cyclic: &[usize]) -> Vec<usize> {
    let (e, mut values) = (exponent(cover), vec![None; cover.order()]);
    cyclic.iter().enumerate().for_each(|(i, &g)| values[g] = Some(i * e / cyclic.len()));
    for &s in cover.generators() {
        let powers = powers(cover, s);
        let index = (1..powers.len()).find(|&i| values[powers[i]].is_some()).unwrap_or(powers.len());
        let value = values[powers[index % powers.len()]].unwrap_or(0) / index;
        for (h, known) in values.clone().into_iter().enumerate() {
            if let Some(known) = known {
                (1..index).for_each(|i| values[cover.mul(h, powers[i])] = Some((known + i * value) % e));
            }
        }
    }
    values.into_iter().flatten().collect()
}

/// The `g(f)`, each from an earlier one by a generator.
fn conjugates(cover: &GaloisCover, f: &Function) -> Vec<Function> {
    let (mut images, mut queue) = (vec![None; cover.order()], vec![(0, f.clone())]);
    images[0] = Some(f.clone());
    while let Some((g, image)) = queue.pop() {
        for &s in cover.generators() {
            if images[cover.mul(s, g)].is_none() {
                queue.push((cover.mul(s, g), images[cover.mul(s, g)].insert(cover.apply(s, &image)).clone()));
            }
        }
    }
    images.into_iter().flatten().collect()
}

fn combination(cover: &GaloisCover, functions: &[Function], weight: impl Fn(usize) -> Element) -> Function {
    let weights: Vec<_> = (0..cover.order()).map(|g| Poly::new(vec![weight(g)])).collect();
    cover.top().combination(weights.iter().zip(functions))
}

/// The numerator and denominator of a function of `t` alone.
fn fraction(f: &Function) -> Option<[Poly; 2]> {
    f.is_rational().then(|| [f.numerators()[0].clone(), f.denominator().clone()])
}
