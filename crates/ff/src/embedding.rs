//! Homomorphisms between finite fields.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::{Element, Error, Field, Matrix, Poly};

/// A homomorphism of finite fields. Clones are cheap and share their tables.
///
/// ```
/// let small = ff::Field::with_degree(5, 2)?;
/// let embedding = small.extension(3)?;
/// let a = small.generator();
/// assert_eq!(embedding.preimage(&embedding.map(&a)), Some(a.clone()));
/// assert_eq!(embedding.norm(&embedding.map(&a)), small.pow(&a, 3));
/// # Ok::<(), ff::Error>(())
/// ```
#[derive(Clone)]
pub struct Embedding(Arc<Inner>);

struct Inner {
    source: Field,
    target: Field,
    /// The image of the generator.
    image: Element,
    is_identity: bool,
    /// The images of the basis.
    powers: OnceLock<Vec<Element>>,
    /// Coordinates of the target that determine a preimage, with what each contributes to it.
    section: OnceLock<Vec<(usize, Element)>>,
}

impl Embedding {
    /// An embedding that depends only on the two fields: the identity if they are equal.
    /// Fails unless the order of `target` is a power of that of `source`.
    pub fn new(source: &Field, target: &Field) -> Result<Self, Error> {
        check_orders(source, target)?;
        if source == target || source.degree() == 1 {
            let image = if source == target { target.generator() } else { source.generator() };
            return Ok(Self::unchecked(source, target, image));
        }
        // Look for the root in a copy of the subfield, where arithmetic is cheap.
        let subfield = Self::subfield(target, source.degree());
        let root = subfield.source().polys().root_of_modulus(source);
        Ok(Self::unchecked(source, target, subfield.map(&root)))
    }

    /// The identity of `field`.
    pub fn identity(field: &Field) -> Self {
        Self::unchecked(field, field, field.generator())
    }

    /// The embedding that sends the generator of `source` to `image`.
    /// Fails unless `image` is a root of the modulus of `source`.
    pub fn from_image(source: &Field, target: &Field, image: Element) -> Result<Self, Error> {
        check_orders(source, target)?;
        if !target.polys().eval(&Poly::from_words(source.modulus()), &image).is_zero() {
            return Err(Error::NotARoot);
        }
        Ok(Self::unchecked(source, target, image))
    }

    fn unchecked(source: &Field, target: &Field, image: Element) -> Self {
        Self(Arc::new(Inner {
            is_identity: source == target && image == source.generator(),
            source: source.clone(),
            target: target.clone(),
            image,
            powers: OnceLock::new(),
            section: OnceLock::new(),
        }))
    }

    /// The inclusion of the subfield of degree `d`, on whatever modulus comes first.
    pub(crate) fn subfield(field: &Field, d: usize) -> Self {
        if d == field.degree() {
            return Self::identity(field);
        }
        if d == 1 {
            return Self::unchecked(field.prime_field(), field, Element::ZERO);
        }
        let mut rng = crate::fixed_rng();
        loop {
            let image = field.fold_conjugates(&field.random(&mut rng), d, Field::add);
            let modulus = field.minimal_polynomial_within(&image, d);
            if modulus.len() == d + 1 {
                return Self::unchecked(&field.quotient(modulus), field, image);
            }
        }
    }

    /// The smaller field.
    pub fn source(&self) -> &Field {
        &self.0.source
    }

    /// The larger field.
    pub fn target(&self) -> &Field {
        &self.0.target
    }

    /// The degree of the target over the source.
    pub fn degree(&self) -> usize {
        self.target().degree() / self.source().degree()
    }

    fn powers(&self) -> &[Element] {
        self.0.powers.get_or_init(|| self.target().powers(&self.0.image, self.source().degree()))
    }

    /// The image of `a`.
    pub fn map(&self, a: &Element) -> Element {
        if self.0.is_identity || self.source().to_u64(a).is_some() {
            return a.clone();
        }
        self.target().combine(self.source().unpacked(a).into_iter().zip(self.powers()))
    }

    /// The image of `f`, coefficient by coefficient.
    pub fn map_poly(&self, f: &Poly) -> Poly {
        Poly::new(f.coefficients().iter().map(|a| self.map(a)).collect())
    }

    /// The element that maps to `b`, if there is one.
    pub fn preimage(&self, b: &Element) -> Option<Element> {
        if self.0.is_identity || self.target().to_u64(b).is_some() {
            return Some(b.clone());
        }
        if self.source().degree() == 1 {
            return None;
        }
        let coefficients = self.target().unpacked(b);
        let section = self.0.section.get_or_init(|| self.section());
        let a = self.source().combine(section.iter().map(|(i, part)| (coefficients[*i], part)));
        (self.map(&a) == *b).then_some(a)
    }

    /// Row-reduces the graph of the map, images first.
    fn section(&self) -> Vec<(usize, Element)> {
        let (d, k) = (self.source().degree(), self.target().degree());
        let images: Vec<_> = self.powers().iter().map(|b| self.target().coefficients(b)).collect();
        let graph = Matrix::from_fn(d, k + d, |i, j| {
            Element::from_word(if j < k { images[i][j] } else { (j == k + i).into() })
        });
        let (reduced, pivots) = self.source().prime_field().matrices().echelon(&graph);
        let part = |i| self.source().pack(&reduced.row(i)[k..].iter().map(Element::word).collect::<Vec<_>>());
        pivots.into_iter().zip((0..d).map(part)).collect()
    }

    /// This embedding followed by `next`.
    ///
    /// # Panics
    /// If `next` does not start where this one ends.
    pub fn then(&self, next: &Embedding) -> Embedding {
        assert_eq!(self.target(), next.source(), "the embeddings do not compose");
        match (self.0.is_identity, next.0.is_identity) {
            (true, _) => next.clone(),
            (_, true) => self.clone(),
            _ => Self::unchecked(self.source(), next.target(), next.map(&self.0.image)),
        }
    }

    /// This embedding followed by the p^j-th power.
    pub fn twist(&self, j: i64) -> Embedding {
        match j.rem_euclid(self.source().degree() as i64) {
            0 => self.clone(),
            j => Self::unchecked(
                self.source(),
                self.target(),
                self.map(&self.source().frobenius(&self.source().generator(), j)),
            ),
        }
    }

    /// The inverse, if this is an isomorphism.
    pub fn inverse(&self) -> Option<Embedding> {
        let image = self.preimage(&self.target().generator())?;
        Some(Self::unchecked(self.target(), self.source(), image))
    }

    /// For this embedding F -> E and `other`: F -> K, some E -> K that agrees with `other` on F.
    /// Fails if the sources differ or E does not embed in K.
    pub fn extend(&self, other: &Embedding) -> Result<Embedding, Error> {
        if self.source() != other.source() {
            return Err(Error::DifferentSources);
        }
        if self.0.is_identity {
            return Ok(other.clone());
        }
        let any = Self::new(self.target(), other.target())?;
        let mut conjugate = any.map(&self.0.image);
        let mut j = 0;
        while conjugate != other.0.image {
            (conjugate, j) = (other.target().frobenius(&conjugate, 1), j + 1);
        }
        Ok(any.twist(j))
    }

    /// The norm from the target to the source.
    pub fn norm(&self, b: &Element) -> Element {
        self.descend(b, Field::mul)
    }

    /// The trace from the target to the source.
    pub fn trace(&self, b: &Element) -> Element {
        self.descend(b, Field::add)
    }

    fn descend(&self, b: &Element, op: fn(&Field, &Element, &Element) -> Element) -> Element {
        let invariant = self.target().fold_conjugates(b, self.source().degree(), op);
        self.preimage(&invariant).expect("an invariant lies in the subfield")
    }
}

impl Field {
    /// The embedding in [`with_degree`](Self::with_degree)`(p, k m)`, or the identity if `m` is 1.
    pub fn extension(&self, m: usize) -> Result<Embedding, Error> {
        if m == 1 {
            return Ok(Embedding::identity(self));
        }
        Embedding::new(self, &Field::with_degree(self.characteristic(), self.degree().saturating_mul(m))?)
    }
}

fn check_orders(source: &Field, target: &Field) -> Result<(), Error> {
    let [from, to] = [source, target].map(|field| (field.characteristic(), field.degree()));
    if from.0 == to.0 && to.1.is_multiple_of(from.1) { Ok(()) } else { Err(Error::NoEmbedding { from, to }) }
}

impl PartialEq for Embedding {
    fn eq(&self, other: &Self) -> bool {
        self.source() == other.source() && self.target() == other.target() && self.0.image == other.0.image
    }
}

impl Eq for Embedding {}

impl fmt::Debug for Embedding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} -> {:?}, t -> {}",
            self.source(),
            self.target(),
            self.target().display(&self.0.image, "t")
        )
    }
}
