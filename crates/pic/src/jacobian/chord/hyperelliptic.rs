//! Chords on a double cover of the line, in any characteristic and with any behaviour at infinity.
//!
//! As in Cantor's algorithm, the sum of the two divisors comes from the Chinese remainder theorem or a Newton
//! step, and the chord from Euclid's algorithm. The norm form then gives the residual.

use ff::{Field, Poly, Polys};

use super::Chord;
use crate::jacobian::effective::Effective;
use crate::jacobian::model::Tables;
use crate::poly_matrix::padded;

/// The norm of c_0 b_0 + c_1 b_1, up to a fixed factor, is `form[0] c_0² + form[1] c_0 c_1 + form[2] c_1²`.
pub(crate) struct NormForm {
    pub(in crate::jacobian) form: [Poly; 3],
}

impl NormForm {
    pub(crate) fn new(field: &Field, tables: &Tables) -> Self {
        let ring = field.polys();
        let minor = |l: usize, m: usize| {
            let (a, b) = (&tables.products[l], &tables.products[m]);
            ring.sub(&ring.mul(&a[0][0], &b[1][1]), &ring.mul(&a[0][1], &b[1][0]))
        };
        Self { form: [minor(0, 0), ring.add(&minor(0, 1), &minor(1, 0)), minor(1, 1)] }
    }

    fn norm(&self, ring: Polys<'_>, c0: &Poly, c1: &Poly) -> Poly {
        let [a, b, c] = &self.form;
        let first = ring.mul(&ring.add(&ring.mul(a, c0), &ring.mul(b, c1)), c0);
        ring.add(&first, &ring.mul(&ring.mul(c, c1), c1))
    }

    pub(crate) fn chord(&self, field: &Field, tables: &Tables, pair: [&Effective; 2]) -> Option<Chord> {
        let ring = field.polys();
        let modulus = ring.mul(&pair[0].u, &pair[1].u);
        let root = self.common_root(ring, pair)?;

        // The first remainder of degree at most a_0 gives c_0 = c_1 root, modulo both divisors.
        let mut previous = (modulus.clone(), Poly::zero());
        let (mut c0, mut c1) = (root, ring.one());
        while c0.degree().is_some_and(|degree| degree as i64 > tables.twists[0]) {
            let (quotient, remainder) = ring.div_rem(&previous.0, &c0);
            let cofactor = ring.sub(&previous.1, &ring.mul(&quotient, &c1));
            previous = (std::mem::replace(&mut c0, remainder), std::mem::replace(&mut c1, cofactor));
        }

        // A norm of full degree shows that the chord has no zero at infinity, and so that it is the only one.
        let u = ring.monic(&ring.div_exact(&self.norm(ring, &c0, &c1), &modulus)?);
        if u.degree() != Some(tables.genus) || c1.degree()? as i64 > tables.twists[1] {
            return None;
        }
        let ratio = ring.neg(&ring.mul_mod(&c0, &ring.inv_mod(&c1, &u)?, &u));
        let length = |i: usize| (tables.twists[i] + 1) as usize;
        let section = padded(field, &c0, length(0)).chain(padded(field, &c1, length(1))).collect();
        Some(Chord { section, residual: Effective { u, v: vec![ring.one(), ratio] } })
    }

    /// The value of -b_1/b_0 on the sum of the two divisors.
    fn common_root(&self, ring: Polys<'_>, [first, second]: [&Effective; 2]) -> Option<Poly> {
        let (u, root) = (&first.u, Self::root(ring, first)?);
        let other = Self::root(ring, second)?;
        let (error, slope) = if *u == second.u && root == other {
            let [a, b, _] = &self.form;
            let product = ring.mul(a, &root);
            let value = ring.div_exact(&self.norm(ring, &root, &ring.one()), u)?;
            (ring.neg(&value), ring.add(&ring.add(&product, &product), b))
        } else {
            (ring.sub(&other, &root), u.clone())
        };
        let inverse = ring.inv_mod(&ring.rem(&slope, &second.u), &second.u)?;
        let step = ring.mul_mod(&ring.rem(&error, &second.u), &inverse, &second.u);
        Some(ring.add(&root, &ring.mul(u, &step)))
    }

    /// The value of -b_1/b_0 on a divisor.
    pub(super) fn root(ring: Polys<'_>, on: &Effective) -> Option<Poly> {
        Some(ring.neg(&match on.v[0] == ring.one() {
            true => on.v[1].clone(),
            false => ring.mul_mod(&on.v[1], &ring.inv_mod(&on.v[0], &on.u)?, &on.u),
        }))
    }
}
