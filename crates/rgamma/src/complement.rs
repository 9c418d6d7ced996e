//! Cancelling a direct summand from cohomology that 2 kills.
//!
//! Over the principal ideal domain F_2\[Frobenius\], a complex is the sum of its cohomology groups, and those are
//! known by their elementary divisors. So the complement of a summand has the elementary divisors that are left.

use std::collections::BTreeMap;

use ff::{Field, Poly};
use zmod::{ChainMap, Complex, Hom, Module, Modulus};

use crate::{Error, RGamma, Result};

/// A complex with zero differentials whose sum with `rest` is isomorphic to `whole` in the derived category.
pub(crate) fn cancel(whole: RGamma, rest: &RGamma) -> Result<RGamma> {
    let (n, degrees) = (whole.complex().modulus(), whole.complex().degrees());
    let field = Field::prime(2).expect("2 is prime");
    let mut blocks = Vec::new();
    for degree in degrees.clone() {
        let mut divisors = elementary_divisors(&field, &whole.frobenius.on_cohomology(degree))?;
        for (divisor, count) in elementary_divisors(&field, &rest.frobenius.on_cohomology(degree))? {
            let left = divisors.entry(divisor).or_default();
            *left = left
                .checked_sub(count)
                .ok_or(Error::SelfCheck("a summand is missing from the cohomology"))?;
        }
        let listed = divisors.iter().flat_map(|(divisor, &count)| std::iter::repeat_n(divisor, count));
        let companions = listed.map(|divisor| companion(n, divisor)).collect::<Result<Vec<_>>>()?;
        blocks.push(Hom::direct_sum(n, &companions));
    }
    let terms: Vec<Module> = blocks.iter().map(|block| block.source().clone()).collect();
    let zeros = terms.windows(2).map(|pair| Hom::zero(&pair[0], &pair[1])).collect();
    let complex = Complex::new(n, degrees.start, terms, zeros)?;
    let component = |i: i64| match degrees.contains(&i) {
        true => blocks[(i - degrees.start) as usize].clone(),
        false => Hom::identity(complex.term(i)),
    };
    Ok(RGamma { frobenius: ChainMap::new(&complex, &complex, component)?, ..whole })
}

/// The powers of irreducible polynomials that are the minimal polynomials of the cyclic summands, and how often.
fn elementary_divisors(field: &Field, frobenius: &Hom) -> Result<BTreeMap<Poly, usize>> {
    let (ring, space) = (field.polys(), Module::free(Modulus::new(2)?, frobenius.source().generators()));
    let matrix = Hom::from_entries(&space, &space, frobenius.entries())?;
    let charpoly = matrix.charpoly().expect("a vector space is free");
    let mut divisors = BTreeMap::new();
    for (prime, multiplicity) in
        ring.factor(&Poly::new(charpoly.iter().map(|&c| field.from_u64(c)).collect()))
    {
        let value = prime.coefficients().iter().rev().fold(Hom::zero(&space, &space), |sum, c| {
            sum.compose(&matrix).add(&Hom::scalar(&space, u64::from(!c.is_zero())))
        });
        // The length of the kernel of the k-th power grows by the number of summands of length k or more.
        let (mut lengths, mut power) = (vec![0], value.clone());
        while lengths[lengths.len() - 1] < multiplicity {
            lengths.push(power.kernel().source().generators() / (prime.coefficients().len() - 1));
            power = power.compose(&value);
        }
        lengths.push(multiplicity);
        for (k, around) in (1..).zip(lengths.windows(3)) {
            divisors.insert(ring.pow(&prime, k), 2 * around[1] - around[0] - around[2]);
        }
    }
    Ok(divisors)
}

fn companion(n: Modulus, f: &Poly) -> Result<Hom> {
    let degree = f.coefficients().len() - 1;
    let module = Module::new(n, vec![2; degree])?;
    let last = (0..degree).filter(|&i| !f.coefficients()[i].is_zero()).map(|i| (i, degree - 1, 1));
    Ok(Hom::from_entries(&module, &module, (1..degree).map(|i| (i, i - 1, 1)).chain(last))?)
}
