//! Arithmetic in the Jacobian of any curve.
//!
//! A class is a difference of two effective divisors of degree g, both in general position. Adding the same random
//! divisor to both changes nothing, so every class has such representatives, however special it is, and an
//! operation that meets a special position moves its operands and tries again. That leaves one generic operation
//! to implement, the chord.

mod chord;
mod effective;
mod entry;
mod evaluation;
mod explicit;
mod group;
mod halving;
mod model;
mod pairing;
mod product;
mod random;
mod transport;

use std::sync::{Arc, OnceLock};

use curves::Curve;
use ff::{Embedding, Field};
use num_bigint::{BigInt, BigUint};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::chord::{Chord, Conditions, NormForm, Residuals, elliptic_chords};
use self::effective::Effective;
pub(crate) use self::entry::Germ;
pub(crate) use self::group::{Planes, Summable, Tracked};
pub(crate) use self::halving::Halving;
pub(crate) use self::model::Model;
use self::model::Tables;
pub(crate) use self::pairing::Torsion;
pub(crate) use self::product::Product;
use self::random::random_effective;
use crate::once::get_or_compute;
use crate::{Backend, Error, Options, Result};

/// How often an operation moves its operands before it gives up.
const ATTEMPTS: usize = 40;

/// A divisor class of degree zero, as plain data for the [`Jacobian`] that made it.
#[derive(Clone, Debug)]
pub struct Class {
    plus: Arc<Effective>,
    minus: Arc<Effective>,
}

/// The group of divisor classes of degree zero on a curve, over an extension k of its constant field.
///
/// ```
/// # use ff::{Embedding, Field};
/// # use rand::SeedableRng;
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let field = Field::prime(101)?;
/// let ring = field.polys();
/// // y^2 = x^3 + x + 1 has 105 points.
/// let equation = [ring.from_integers(&[-1, -1, 0, -1]), ff::Poly::zero(), ring.one()];
/// let plane = curves::PlaneCurve::new(&field, &equation)?;
/// let jacobian = pic::Jacobian::new(plane.curve(), &Embedding::identity(&field), &Default::default())?;
/// let point = jacobian.random(&mut rand_chacha::ChaCha8Rng::seed_from_u64(1))?;
/// assert!(jacobian.is_zero(&jacobian.mul(&point, &105.into())?));
/// # Ok(())
/// # }
/// ```
pub struct Jacobian {
    model: Arc<Model>,
    embedding: Embedding,
    tables: Tables,
    backend: Backend,
    conditions: Conditions,
    residuals: Residuals,
    norm: Option<NormForm>,
    seed: u64,
    /// The random divisors by which operands are moved, drawn when first needed.
    shifts: [OnceLock<Result<Effective>>; ATTEMPTS],
    origin: OnceLock<Arc<Effective>>,
}

impl Jacobian {
    /// The Jacobian over the target of `field`, with the arithmetic of `options.backend`.
    ///
    /// # Errors
    /// When the genus is zero, the back end does not apply, or the field is too small for divisors in general
    /// position: it needs 8 (g + d) elements, where d is the degree of the best map to the line.
    pub fn new(curve: &Curve, field: &Embedding, options: &Options) -> Result<Self> {
        if curve.genus() == 0 {
            return Err(Error::Invalid("the Jacobian of a curve of genus 0 is a point".into()));
        }
        if field.source() != curve.field() {
            return Err(Error::Invalid("the field is not an extension of the curve's constants".into()));
        }
        let model = Arc::new(Model::new(curve)?);
        let backend = model.arithmetic(options.backend)?;
        Self::from_model(model, field, backend, options.seed)
    }

    pub(crate) fn from_model(
        model: Arc<Model>,
        embedding: &Embedding,
        backend: Backend,
        seed: u64,
    ) -> Result<Self> {
        let (field, tables) = (embedding.target(), model.tables.embed(embedding));
        let least = 8 * (tables.genus + tables.degree());
        if field.order() < BigUint::from(least) {
            return Err(Error::Invalid(format!(
                "arithmetic in this Jacobian needs a field of {least} elements or more"
            )));
        }
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let jacobian = Self {
            conditions: Conditions::new(field, &tables, &mut rng),
            residuals: Residuals::new(field, &tables),
            norm: matches!(backend, Backend::Elliptic | Backend::Hyperelliptic)
                .then(|| NormForm::new(field, &tables)),
            seed: rng.random(),
            shifts: std::array::from_fn(|_| OnceLock::new()),
            origin: OnceLock::new(),
            embedding: embedding.clone(),
            model,
            tables,
            backend,
        };
        // Torsion needs the last shift too, and drawing it now keeps a second thread busy.
        let (first, _) = jacobian.both(|| jacobian.shift(0), || jacobian.shift(ATTEMPTS - 1));
        let origin = jacobian.non_special(first?)?;
        jacobian.origin.get_or_init(|| origin);
        Ok(jacobian)
    }

    /// The field k.
    pub fn field(&self) -> &Field {
        self.embedding.target()
    }

    pub(crate) fn curve(&self) -> &Curve {
        &self.model.curve
    }

    /// The constant field of the curve.
    pub(crate) fn constants(&self) -> &Field {
        self.embedding.source()
    }

    /// The back end whose arithmetic is in use.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The class of principal divisors.
    pub fn zero(&self) -> Class {
        let origin = self.origin.wait();
        Class { plus: origin.clone(), minus: origin.clone() }
    }

    /// Whether a class is zero. The two halves of a class move in no pencil, so they decide this exactly.
    pub fn is_zero(&self, class: &Class) -> bool {
        class.plus.equals(&class.minus, self.field())
    }

    /// A random class.
    pub fn random(&self, rng: &mut impl Rng) -> Result<Class> {
        let divisor = random_effective(self.field(), &self.tables, self.tables.genus, rng)?;
        Ok(Class { plus: self.non_special(&divisor)?, minus: self.zero().minus })
    }

    /// The sum of two classes.
    pub fn add(&self, left: &Class, right: &Class) -> Result<Class> {
        left.sum(right, self)
    }

    /// The difference of two classes.
    pub fn sub(&self, left: &Class, right: &Class) -> Result<Class> {
        left.sum(&right.opposite(), self)
    }

    /// The opposite of a class.
    pub fn neg(&self, class: &Class) -> Class {
        class.opposite()
    }

    /// A multiple of a class.
    pub fn mul(&self, class: &Class, scalar: &BigInt) -> Result<Class> {
        let width = match scalar.bits() {
            0..24 => 2,
            24..200 => 4,
            _ => 6,
        };
        let table = self.odd_multiples(class, width)?;
        let mut planes = Planes::new();
        planes.push_windowed(scalar, width, |j| table[j].clone());
        planes.total(self)
    }

    /// The multiples by 1, 3, ..., 2^(width - 1) - 1.
    pub(crate) fn odd_multiples(&self, class: &Class, width: u32) -> Result<Vec<Class>> {
        let mut table = vec![class.clone()];
        if width > 2 {
            let double = self.add(class, class)?;
            for j in 1..1 << (width - 2) {
                table.push(self.add(&table[j - 1], &double)?);
            }
        }
        Ok(table)
    }

    /// The image under the `power`-th power of arithmetic Frobenius of the curve's constant field.
    pub fn frobenius(&self, class: &Class, power: i64) -> Class {
        let exponent = power * self.constants().degree() as i64;
        let image = |half: &Effective| Arc::new(half.frobenius(self.field(), exponent));
        let (plus, minus) = self.both(|| image(&class.plus), || image(&class.minus));
        Class { plus, minus }
    }

    /// Whether one chord is worth a task of its own.
    fn is_heavy(&self) -> bool {
        self.field().degree() * self.tables.genus.pow(2) >= 200
    }

    fn both<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        if self.is_heavy() { rayon::join(a, b) } else { (a(), b()) }
    }

    fn shift(&self, index: usize) -> Result<&Effective> {
        let draw = || {
            let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
            rng.set_stream(index as u64);
            random_effective(self.field(), &self.tables, self.tables.genus, &mut rng)
        };
        get_or_compute(&self.shifts[index], draw).as_ref().map_err(Error::clone)
    }

    /// The residual of a divisor and some shift, which moves in no pencil as every residual.
    fn non_special(&self, divisor: &Effective) -> Result<Arc<Effective>> {
        for index in 0..ATTEMPTS {
            if let Some(chord) = self.chord([divisor, self.shift(index)?]) {
                return Ok(Arc::new(chord.residual));
            }
        }
        Err(Error::Unlucky("moving a divisor into general position"))
    }

    fn chord(&self, pair: [&Effective; 2]) -> Option<Chord> {
        let (field, tables) = (self.field(), &self.tables);
        // The special formulas need the divisors in distinct fibres of x; the general method does not.
        self.norm.as_ref().and_then(|norm| norm.chord(field, tables, pair)).or_else(|| {
            let pencil = self.conditions.pencil(field, tables, pair)?;
            let companion = self.conditions.companion(tables, &pencil);
            let residual = self.residuals.residual(field, tables, &pencil.section, &companion)?;
            Some(Chord { section: pencil.section, residual })
        })
    }

    /// The divisor (plus[0] + plus[1]) - (minus[0] + minus[1]).
    fn difference_of_sums(&self, plus: [&Effective; 2], minus: [&Effective; 2]) -> Option<Tracked> {
        let elliptic = self.norm.as_ref().filter(|_| self.backend == Backend::Elliptic);
        let [above, below] =
            match elliptic.and_then(|norm| elliptic_chords(self.field(), norm, [plus, minus])) {
                Some(chords) => chords,
                None => {
                    let (above, below) = self.both(|| self.chord(plus), || self.chord(minus));
                    [above?, below?]
                }
            };
        let class = Class { plus: Arc::new(below.residual), minus: Arc::new(above.residual) };
        Some(Tracked { class, function: Product::ratio(above.section, below.section) })
    }

    /// The same divisor on other representatives of its class, one after another.
    fn moved<'a>(&'a self, class: &'a Class) -> impl DoubleEndedIterator<Item = Result<Tracked>> + 'a {
        (0..ATTEMPTS).filter_map(move |index| {
            self.shift(index)
                .map(|by| self.difference_of_sums([&class.plus, by], [&class.minus, by]))
                .transpose()
        })
    }

    /// A representative that depends on nothing else. An endomorphism acts on the two halves of a class separately,
    /// so those of a computed torsion class are often special themselves. The last shifts have had no other use.
    pub(crate) fn scattered(&self, class: &Class) -> Result<Class> {
        let moved = self.moved(class).next_back();
        Ok(moved.ok_or(Error::Unlucky("moving a divisor into general position"))??.class)
    }

    fn tracked_sum(&self, left: &Class, right: &Class) -> Result<Tracked> {
        let attempt =
            |left: &Class| self.difference_of_sums([&left.plus, &right.plus], [&left.minus, &right.minus]);
        let cancelled = |a: &Class, b: &Class| {
            let cancels = a.plus.equals(&b.minus, self.field());
            cancels.then(|| Tracked::from(&Class { plus: b.plus.clone(), minus: a.minus.clone() }))
        };
        if let Some(sum) = cancelled(left, right).or_else(|| cancelled(right, left)).or_else(|| attempt(left))
        {
            return Ok(sum);
        }
        for moved in self.moved(left) {
            let moved = moved?;
            if let Some(sum) = attempt(&moved.class) {
                return Ok(Tracked { class: sum.class, function: sum.function.times(&moved.function) });
            }
        }
        Err(Error::Unlucky("adding two classes"))
    }
}

impl Model {
    /// The back end whose arithmetic serves a request.
    pub(crate) fn arithmetic(&self, requested: Backend) -> Result<Backend> {
        let (genus, degree) = (self.tables.genus, self.tables.degree());
        let refuse = |reason: String| Err(Error::Inapplicable { backend: requested, reason });
        match requested {
            Backend::HuangIerardi => self.arithmetic(Backend::Auto),
            Backend::Rational => refuse(format!("its genus is {genus}, not 0")),
            Backend::Elliptic if genus != 1 => refuse(format!("its genus is {genus}, not 1")),
            Backend::Elliptic | Backend::Hyperelliptic if degree != 2 => {
                refuse("it is not a double cover of the line".into())
            }
            Backend::Auto if degree != 2 => Ok(Backend::Couveignes),
            Backend::Auto if genus == 1 => Ok(Backend::Elliptic),
            Backend::Auto => Ok(Backend::Hyperelliptic),
            _ => Ok(requested),
        }
    }
}
