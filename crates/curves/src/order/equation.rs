//! The order of an equation `b_0 z^n + ... + b_n` over another order.
//!
//! Its relative basis is 1 and the `z_j = b_0 z^j + ... + b_(j-1) z` for `0 < j < n`. This is the ring of
//! the curve that the equation cuts out of a ruled surface, so a leading coefficient adds no singularity.

use ff::Poly;

use super::Order;
use crate::algebra::rows::{self, RowSum, Sparse};
use crate::error::{MAX_GENUS, Result, check_degree, check_limit};

/// The order, and the position in its basis of `w_a z_j` at index `j * base.rank() + a`.
///
/// `b` starts with the leading coefficient; neither that nor the last is zero.
pub(crate) fn equation_order(base: &Order, b: &[Vec<Poly>]) -> Result<(Order, Vec<usize>)> {
    let (field, d, n) = (&base.field, base.rank(), b.len() - 1);
    check_degree(d * n)?;
    let relative = relative_degrees(base, b);
    let degree = |index: usize| relative[index / d] + base.degrees[index % d];
    let mut sorted: Vec<usize> = (0..d * n).collect();
    sorted.sort_by_key(|&index| degree(index));
    let degrees: Vec<usize> = sorted.iter().map(|&index| degree(index)).collect();
    let genus = (degrees.iter().sum::<usize>() + 1).saturating_sub(d * n);
    check_limit("the arithmetic genus of the equation", genus, MAX_GENUS)?;
    let mut position = vec![0; d * n];
    sorted.iter().enumerate().for_each(|(at, &index)| position[index] = at);

    let negative = |c: &Vec<Poly>| c.iter().map(|c| field.polys().neg(c)).collect::<Vec<_>>();
    let matrix = |c: Vec<Poly>| base.multiplication(&c).iter().map(|row| rows::sparse(row)).collect();
    let plus: Vec<Vec<Sparse>> = b.iter().cloned().map(matrix).collect();
    let minus: Vec<Vec<Sparse>> = b.iter().map(negative).map(matrix).collect();
    let last: Vec<Vec<Sparse>> = b.iter().map(|c| matrix(base.mul(&negative(c), &b[n]))).collect();
    let one = matrix(rows::single(d, 0, field.polys().one()));

    let order = Order::new(field, degrees, |at| {
        let mut sum = RowSum::new(field, d * n);
        let product = |&other: &usize| {
            let (i, j) = ((sorted[at] / d).min(other / d), (sorted[at] / d).max(other / d));
            let mut add = |coefficient: &[Sparse], k: usize| {
                for (a, c) in base.product(sorted[at] % d, other % d) {
                    coefficient[*a].iter().for_each(|(a, e)| sum.add(position[k * d + a], c, e));
                }
            };
            if i == 0 {
                add(&one, j);
            } else {
                // The formula has a term in z_n, which is -b_n.
                (j + 1..=(i + j).min(n - 1)).for_each(|k| add(&plus[i + j - k], k));
                ((i + j).saturating_sub(n).max(1)..=i).for_each(|k| add(&minus[i + j - k], k));
                if i + j >= n {
                    add(&last[i + j - n], 0);
                }
            }
            sum.take_sparse()
        };
        sorted[..=at].iter().map(product).collect()
    });
    Ok((order, position))
}

/// The degrees `m + jk` of the `z_j`, where `deg b_l <= m + lk` and the arithmetic genus is least.
fn relative_degrees(base: &Order, b: &[Vec<Poly>]) -> Vec<usize> {
    let n = b.len() as i64 - 1;
    let points: Vec<(i64, i64)> =
        (0..).zip(b).filter_map(|(l, c)| Some((l, base.degree_of(c)? as i64))).collect();
    let offset = |k: i64| points.iter().map(|(l, degree)| degree - l * k).max().unwrap_or(0);
    let bound = points.iter().map(|&(_, degree)| degree).max().unwrap_or(0);
    let k = (-bound..=bound).min_by_key(|&k| (2 * offset(k) + n * k, k.abs())).unwrap_or(0);
    (0..n).map(|j| if j == 0 { 0 } else { (offset(k) + j * k) as usize }).collect()
}
