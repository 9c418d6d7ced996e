//! Plain dense linear algebra modulo n.

use std::collections::BTreeMap;

pub(crate) type Matrix = Vec<Vec<u64>>;

/// The order of a finite group, as the exponent of each prime that divides it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Size(BTreeMap<u64, u32>);

impl Size {
    pub(crate) fn of(factors: impl IntoIterator<Item = u128>) -> Self {
        let mut size = Self::default();
        for mut rest in factors {
            let mut p = 2;
            while rest > 1 {
                p = if p * p > rest { rest } else { p };
                if rest.is_multiple_of(p) {
                    rest /= p;
                    *size.0.entry(p as u64).or_default() += 1;
                } else {
                    p += 1;
                }
            }
        }
        size
    }

    pub(crate) fn of_module(orders: &[u64]) -> Self {
        Self::of(orders.iter().map(|&order| order.into()))
    }

    pub(crate) fn prime_powers(&self) -> impl Iterator<Item = (u64, u32)> {
        self.0.iter().map(|(&p, &e)| (p, e))
    }

    pub(crate) fn over(mut self, divisor: &Self) -> Self {
        self.0.iter_mut().for_each(|(p, e)| *e -= divisor.0.get(p).unwrap_or(&0));
        self.0.retain(|_, e| *e > 0);
        self
    }
}

/// a b + c.
pub(crate) fn mul_add(a: u64, b: u64, c: u64, n: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(n)) as u64
}

fn dot<'a>(a: &[u64], b: impl IntoIterator<Item = &'a u64>, n: u64) -> u64 {
    a.iter().zip(b).filter(|&(&a, _)| a != 0).fold(0, |sum, (&a, &b)| mul_add(a, b, sum, n))
}

pub(crate) fn product(a: &Matrix, b: &Matrix, columns: usize, n: u64) -> Matrix {
    let combine = |row: &Vec<u64>| {
        let mut sum = vec![0; columns];
        for (&c, other) in row.iter().zip(b).filter(|&(&c, _)| c != 0) {
            sum.iter_mut().zip(other).for_each(|(sum, &x)| *sum = mul_add(c, x, *sum, n));
        }
        sum
    };
    a.iter().map(combine).collect()
}

/// The value of a polynomial at a square matrix.
pub(crate) fn evaluate(polynomial: &[u64], a: &Matrix, n: u64) -> Matrix {
    polynomial.iter().rev().fold(vec![vec![0; a.len()]; a.len()], |value, c| {
        let mut value = product(a, &value, a.len(), n);
        value.iter_mut().enumerate().for_each(|(i, row)| row[i] = (row[i] + c) % n);
        value
    })
}

/// The size of the span of the columns in the sum of the Z/order.
pub(crate) fn image_size(a: &Matrix, orders: &[u64], n: u64) -> Size {
    let mut size = Size::default();
    for (p, e) in Size::of_module(&[n]).prime_powers() {
        // The p-part of each Z/order is embedded in Z/m.
        let m = p.pow(e);
        let embed = |(row, &order): (&Vec<u64>, &u64)| {
            let scale = p.pow((1..=e).filter(|&j| !order.is_multiple_of(p.pow(j))).count() as u32);
            row.iter().map(|&x| mul_add(x, scale, 0, m)).collect()
        };
        let mut rows: Matrix = a.iter().zip(orders).map(embed).collect();
        for v in 0..e {
            let (low, high) = (p.pow(v), p.pow(v + 1));
            let least = |(i, row): (usize, &Vec<u64>)| Some((i, row.iter().position(|x| x % high != 0)?));
            while let Some((i, j)) = rows.iter().enumerate().find_map(least) {
                let pivot = rows.swap_remove(i);
                for row in rows.iter_mut().filter(|row| row[j] != 0) {
                    let (unit, c) = (pivot[j] / low, m - row[j] / low);
                    row.iter_mut()
                        .zip(&pivot)
                        .for_each(|(x, &y)| *x = mul_add(unit, *x, mul_add(c, y, 0, m), m));
                }
                *size.0.entry(p).or_default() += e - v;
            }
        }
    }
    size
}

/// The first terms of a product of series.
pub(crate) fn series_product(a: &[u64], b: &[u64], terms: usize, n: u64) -> Vec<u64> {
    let term = |k: usize| {
        (0..=k).filter_map(|i| a.get(i).zip(b.get(k - i))).fold(0, |s, (&x, &y)| mul_add(x, y, s, n))
    };
    (0..terms).map(term).collect()
}

/// det(1 - T a) by Berkowitz's method, which does not divide.
pub(crate) fn reciprocal_charpoly(a: &Matrix, n: u64) -> Vec<u64> {
    (0..a.len()).fold(vec![1], |polynomial, k| {
        let mut column: Vec<u64> = a[..k].iter().map(|row| row[k]).collect();
        let mut factor = vec![1, (n - a[k][k]) % n];
        while factor.len() < k + 2 && column.iter().any(|&x| x != 0) {
            factor.push((n - dot(&a[k], &column, n)) % n);
            column = a[..k].iter().map(|row| dot(row, &column, n)).collect();
        }
        series_product(&polynomial, &factor, k + 2, n)
    })
}
