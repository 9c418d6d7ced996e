//! Finite extensions of a finite field, seen from the smaller field.

use ff::{Element, Embedding, Field, Poly};

use super::rows;

/// A field `F[t] / prime`, and the class of `t` in it, for a monic irreducible `prime`.
pub(crate) fn root_field(field: &Field, prime: &Poly) -> (Embedding, Element) {
    if field.degree() > 1 || rows::degree(prime) == 1 {
        return standard_root_field(field, prime);
    }
    let modulus: Vec<u64> = prime.coefficients().iter().map(|c| field.trace(c)).collect();
    let target = Field::with_modulus(field.characteristic(), &modulus).expect("the prime is irreducible");
    (Embedding::new(field, &target).expect("the characteristics agree"), target.generator())
}

/// The same with the field that [`Field::extension`] gives, which depends only on the degree.
pub(crate) fn standard_root_field(field: &Field, prime: &Poly) -> (Embedding, Element) {
    if rows::degree(prime) == 1 {
        return (Embedding::identity(field), field.neg(&prime.coefficients()[0]));
    }
    let embedding = field.extension(rows::degree(prime)).expect("residue fields are of moderate degree");
    let root = embedding.target().polys().any_root(&embedding.map_poly(prime));
    (embedding, root.expect("the prime is irreducible"))
}

/// The value of a polynomial over the source at an element of the target.
pub(crate) fn eval(embedding: &Embedding, f: &Poly, a: &Element) -> Element {
    let field = embedding.target();
    let terms = f.coefficients().iter().rev().map(|c| embedding.map(c));
    terms.reduce(|sum, c| field.add(&field.mul(&sum, a), &c)).unwrap_or_default()
}

/// The image of `a` under the homomorphism from `source` to `target` that sends the generator to `image`.
pub(crate) fn substitute(source: &Field, a: &Element, target: &Field, image: &Element) -> Element {
    let horner = |sum: Element, &c: &u64| target.add(&target.mul(&sum, image), &target.from_u64(c));
    source.coefficients(a).iter().rev().fold(target.zero(), horner)
}

/// The image of `a` under a fixed isomorphism of vector spaces from the target to a power of the source.
pub(crate) fn coordinates(embedding: &Embedding, a: &Element) -> Vec<Element> {
    let (source, target) = (embedding.source(), embedding.target());
    if target.degree() == 1 {
        return vec![a.clone()];
    }
    if source.degree() == 1 {
        let mut coefficients = target.coefficients(a);
        coefficients.resize(target.degree(), 0);
        return coefficients.into_iter().map(|c| source.from_u64(c)).collect();
    }
    let generator = target.generator();
    std::iter::successors(Some(a.clone()), |b| Some(target.mul(b, &generator)))
        .take(embedding.degree())
        .map(|b| embedding.trace(&b))
        .collect()
}

/// The minimal polynomial over the source of an element of the target.
pub(crate) fn minimal_polynomial(embedding: &Embedding, a: &Element) -> Poly {
    let (source, target) = (embedding.source(), embedding.target());
    if source.degree() == 1 {
        return Poly::new(target.minimal_polynomial(a).into_iter().map(|c| source.from_u64(c)).collect());
    }
    let ring = target.polys();
    let next = |b: &Element| Some(target.frobenius(b, source.degree() as i64)).filter(|b| b != a);
    let product = std::iter::successors(Some(a.clone()), next)
        .fold(ring.one(), |product, b| ring.mul(&product, &Poly::new(vec![target.neg(&b), target.one()])));
    let descend = |c| embedding.preimage(c).expect("a Galois orbit is defined over the base");
    Poly::new(product.coefficients().iter().map(descend).collect())
}

/// The inverse of evaluation at a root of a prime: from the root field to polynomials of smaller degree.
pub(crate) struct Interpolation<'a> {
    embedding: &'a Embedding,
    /// The basis dual to the powers of the root under the trace form.
    dual: Vec<Element>,
}

impl<'a> Interpolation<'a> {
    pub(crate) fn new(embedding: &'a Embedding, prime: &Poly, root: &Element) -> Self {
        let (field, ring) = (embedding.target(), embedding.target().polys());
        let linear = Poly::new(vec![field.neg(root), field.one()]);
        let cofactor = rows::quotient(field, &embedding.map_poly(prime), &linear);
        let scale = field.inv(&ring.eval(&cofactor, root)).expect("the root is simple");
        Self { embedding, dual: ring.scale(&cofactor, &scale).into_coefficients() }
    }

    pub(crate) fn lift(&self, a: &Element) -> Poly {
        if a.is_zero() {
            return Poly::zero();
        }
        let field = self.embedding.target();
        Poly::new(self.dual.iter().map(|b| self.embedding.trace(&field.mul(a, b))).collect())
    }
}
