//! Frobenius on F_q\[x\]/(f), and the splitting of `f` by traces (von zur Gathen and Shoup).
//!
//! With q = p^k, the p^j-th power of a class is its conjugate evaluated at x^(p^j). Doubling j
//! reaches the q-th power and the trace to F_p in log k compositions, not k log p squarings.

use rand::Rng;

use super::quotient::Substitution;
use super::{Poly, Polys};
use crate::{Element, Field};

/// The most baby steps to keep, in coefficients over F_p, for each power of Frobenius.
const TABLE_SIZE: usize = 1 << 20;

/// The p^j-th power map.
struct Power<'a> {
    j: usize,
    substitution: Substitution<'a>,
}

/// The Frobenius maps of F_q\[x\]/(f), for a monic f of positive degree.
pub(super) struct Frobenius<'a> {
    polys: Polys<'a>,
    modulus: Poly,
    /// The p^j-th powers for the proper binary prefixes j of k, from j = 1 up.
    chain: Vec<Power<'a>>,
    /// The same ring with the kernels of a field, if q is prime and f is long.
    packed: Option<Field>,
    x_to_the_q: Poly,
    q_th_power: std::cell::OnceCell<Substitution<'a>>,
}

impl<'a> Frobenius<'a> {
    pub(super) fn new(polys: Polys<'a>, modulus: &Poly) -> Self {
        let k = polys.field.degree();
        let mut image = polys.pow_mod(&polys.x(), &polys.field.characteristic().into(), modulus);
        let mut this = Self {
            polys,
            modulus: modulus.clone(),
            chain: Vec::new(),
            packed: polys.packed_quotient(modulus),
            x_to_the_q: Poly::zero(),
            q_th_power: Default::default(),
        };
        for bit in (0..k.ilog2()).rev() {
            this.chain.push(Power { j: k >> (bit + 1), substitution: this.substitution(&image, 4) });
            image = this.raise(&image, this.chain.len() - 1);
            if k >> bit & 1 == 1 {
                image = this.raise(&image, 0);
            }
        }
        this.x_to_the_q = image;
        this
    }

    fn substitution(&self, image: &Poly, uses: usize) -> Substitution<'a> {
        let n = self.modulus.len() - 1;
        let affordable = (TABLE_SIZE / (n * self.polys.field.degree())).max(n.isqrt());
        Substitution::new(
            self.polys,
            image,
            &self.modulus,
            (2 * (n * uses).isqrt()).min(affordable).min(n),
            n,
        )
    }

    fn raise(&self, g: &Poly, link: usize) -> Poly {
        let Power { j, substitution } = &self.chain[link];
        substitution.apply(&Poly(self.polys.field.frobenius_all(&g.0, *j as i64)))
    }

    pub(super) fn x_to_the_q(&self) -> &Poly {
        &self.x_to_the_q
    }

    /// g^q, for a reduced g.
    pub(super) fn q_th_power(&self, g: &Poly) -> Poly {
        if let Some(ring) = &self.packed {
            return Poly::from_words(&ring.coefficients(&ring.frobenius(&ring.pack(&g.words()), 1)));
        }
        self.q_th_power.get_or_init(|| self.substitution(&self.x_to_the_q, self.modulus.len() / 4)).apply(g)
    }

    /// A class whose value at each root of degree `d` is the trace of `g` there, down to F_p.
    fn trace(&self, g: &Poly, d: usize) -> Poly {
        let (polys, k) = (self.polys, self.polys.field.degree());
        let relative = (1..d).fold(g.clone(), |sum, _| polys.add(g, &self.q_th_power(&sum)));
        (0..k.ilog2()).rev().enumerate().fold(relative.clone(), |sum, (link, bit)| {
            let sum = polys.add(&sum, &self.raise(&sum, link));
            if k >> bit & 1 == 1 { polys.add(&relative, &self.raise(&sum, 0)) } else { sum }
        })
    }

    /// The irreducible factors of `g`, a monic divisor of f whose factors are distinct and all of
    /// degree `d`. Unless `all` is set, only one of them.
    pub(super) fn split(&self, g: Poly, d: usize, all: bool) -> Vec<Poly> {
        let polys = self.polys;
        let mut rng = crate::fixed_rng();
        let mut parts = vec![g];
        let finished = |parts: &[Poly]| parts.iter().all(|g| g.len() == d + 1);
        while !finished(&parts) {
            let trace = self.trace(&polys.random(self.modulus.len() - 2, &mut rng), d);
            parts = parts.into_iter().flat_map(|g| separate(polys, g, &trace, all, &mut rng)).collect();
        }
        parts
    }
}

impl Polys<'_> {
    /// A root of the modulus of `other`, a field with as many elements as this one.
    ///
    /// The classes x^(p^i) have coefficients in F_p, so the trace of a x takes no products.
    pub(crate) fn root_of_modulus(self, other: &Field) -> Element {
        let (field, mut rng) = (self.field, crate::fixed_rng());
        let conjugates = |field: &Field, a| -> Vec<_> {
            std::iter::successors(Some(a), |a| Some(field.frobenius(a, 1))).take(field.degree()).collect()
        };
        let powers: Vec<_> =
            conjugates(other, other.generator()).iter().map(|x| other.coefficients(x)).collect();
        let mut factor = Poly::from_words(other.modulus());
        while factor.len() > 2 {
            let a = conjugates(field, field.random(&mut rng));
            let trace = (0..field.degree()).map(|e| field.combine(powers.iter().map(|x| x[e]).zip(&a)));
            factor = separate(self, factor, &Poly::new(trace.collect()), false, &mut rng).swap_remove(0);
        }
        field.neg(&factor.0[0])
    }
}

/// Splits `g` by the values of `trace` at its roots, which lie in F_p.
/// Unless `all` is set, keeps only the smaller part of each split.
fn separate(polys: Polys, g: Poly, trace: &Poly, all: bool, rng: &mut impl Rng) -> Vec<Poly> {
    let trace = polys.rem(trace, &g);
    if trace.len() <= 1 {
        return vec![g];
    }
    let p = polys.field.characteristic();
    loop {
        let shifted = polys.add(&trace, &Poly::from_words(&[rng.random_range(0..p)]));
        let character = polys.pow_mod(&shifted, &(p / 2).into(), &g);
        let part = polys.gcd(&g, &polys.sub(&character, &polys.one()));
        if 1 < part.len() && part.len() < g.len() {
            let mut parts = [polys.div_rem(&g, &part).0, part];
            parts.sort();
            let kept = parts.into_iter().take(if all { 2 } else { 1 });
            return kept.flat_map(|part| separate(polys, part, &trace, all, rng)).collect();
        }
    }
}
