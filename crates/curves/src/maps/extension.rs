//! Adjoining a root of a polynomial to a function field, and the universal property of the result.

use std::sync::OnceLock;

use ff::{Embedding, Poly};

use crate::algebra::cached;
use crate::algebra::residue::{self, Interpolation};
use crate::algebra::rows::{self, RowSum};
use crate::error::{Error, MAX_GROUP_ORDER, Result, check_degree, check_limit};
use crate::order::BasisChange;
use crate::order::constants::{component, constants};
use crate::order::equation::equation_order;
use crate::order::normalise::normalise;
use crate::{Curve, Function, Morphism};

/// The field `K[z] / f`.
///
/// Its *spanning functions* are the `w_a z_j` of the equation order, listed by `j` and then by `a`.
pub(crate) struct Extension {
    pub(crate) morphism: Morphism,
    pub(crate) root: Function,
    /// A multiple of `f` with integral coefficients, leading coefficient first.
    equation: Vec<Function>,
    /// The spanning function that each basis element of the equation order is.
    spanning: Vec<usize>,
    /// The passage from the equation order to the maximal order.
    steps: Vec<BasisChange>,
    /// The elements of the maximal order that make up the basis of the curve.
    kept: Vec<usize>,
    /// If the constants grew: an element of the maximal order, and the polynomial in it that is their
    /// generator.
    constant: Option<(Vec<Poly>, Poly)>,
    /// The basis of the maximal order in the spanning functions, with a denominator.
    basis: OnceLock<(Vec<Vec<Poly>>, Poly)>,
}

impl Extension {
    pub(crate) fn new(base: &Curve, polynomial: &[Function]) -> Result<Self> {
        let (field, d) = (base.field(), base.degree());
        let n = polynomial
            .iter()
            .rposition(|c| !c.is_zero())
            .filter(|&n| n > 0)
            .ok_or(Error::ConstantEquation)?;
        let constants_only = polynomial.iter().all(|c| base.as_constant(c).is_some());
        if constants_only {
            check_limit("the degree of an extension of the constants", n, MAX_GROUP_ORDER)?;
        } else {
            check_degree(d * n)?;
        }
        let (mut b, _) = base.clear_denominators(&polynomial[..=n]);
        let content = rows::content(field, b.iter().flatten());
        b.iter_mut().flatten().for_each(|c| *c = rows::quotient(field, c, &content));
        b.reverse();
        let equation: Vec<Function> = b.iter().map(|c| base.integral(c.clone())).collect();
        if n == 1 {
            let root = base.div(&base.neg(&equation[1]), &equation[0]).ok_or(Error::ConstantEquation)?;
            return Ok(Self::with_same_basis(Morphism::identity(base), root, equation, None));
        }
        if equation[n].is_zero() {
            return Err(Error::Reducible);
        }
        if constants_only {
            Self::of_constants(base, equation)
        } else {
            Self::by_normalisation(base, equation)
        }
    }

    /// An extension whose basis is that of the base. The spanning functions that it needs end with `z_1`.
    fn with_same_basis(
        morphism: Morphism,
        root: Function,
        equation: Vec<Function>,
        constant: Option<(Vec<Poly>, Poly)>,
    ) -> Self {
        let d = morphism.target().degree();
        let (spanning, kept) = ((0..=d).collect(), (0..d).collect());
        Self { morphism, root, equation, spanning, steps: Vec::new(), kept, constant, basis: OnceLock::new() }
    }

    fn of_constants(base: &Curve, equation: Vec<Function>) -> Result<Self> {
        let (field, ring) = (base.field(), base.field().polys());
        let prime =
            ring.monic(&Poly::new(equation.iter().rev().filter_map(|c| base.as_constant(c)).collect()));
        if !ring.is_irreducible(&prime) {
            return Err(Error::Reducible);
        }
        let (embedding, root) = residue::standard_root_field(field, &prime);
        let generator = Interpolation::new(&embedding, &prime, &root).lift(&embedding.target().generator());
        // The monic equation has z_1 = z.
        let equation = prime.coefficients().iter().rev().map(|c| base.constant(c)).collect();
        let z = rows::single(base.degree() + 1, base.degree(), ring.one());
        let morphism = base.base_change(&embedding);
        let root = morphism.source().constant(&root);
        Ok(Self::with_same_basis(morphism, root, equation, Some((z, generator))))
    }

    fn by_normalisation(base: &Curve, equation: Vec<Function>) -> Result<Self> {
        let (field, d, n) = (base.field(), base.degree(), equation.len() - 1);
        let b: Vec<Vec<Poly>> = equation.iter().map(|c| c.numerators().to_vec()).collect();
        let (order, position) = equation_order(base.order(), &b)?;
        let (mut order, steps, discriminant) = normalise(order)?;
        let mut spanning = vec![0; d * n];
        position.iter().enumerate().for_each(|(index, &at)| spanning[at] = index);
        // Follow the basis of the base, and z_1, into the maximal order.
        let follow = |&at: &usize| {
            steps
                .iter()
                .fold(rows::single(d * n, at, field.polys().one()), |row, step| step.apply(field, &row))
        };
        let mut images: Vec<Vec<Poly>> = position[..=d].iter().map(follow).collect();
        let (mut embedding, mut kept, mut constant) =
            (Embedding::identity(field), (0..d * n).collect(), None);
        if let Some(constants) = constants(&order)? {
            embedding = constants.embedding.clone();
            let extended = order.base_change(&embedding);
            let quotient = component(&extended, &constants);
            order = extended.transform(&quotient);
            images =
                images.iter().map(|row| quotient.apply(&order.field, &rows::map(&embedding, row))).collect();
            kept = quotient.new.iter().map(|(row, _)| row[0].0).collect();
            let generator = Interpolation::new(&embedding, &constants.minimal_polynomial, &constants.root)
                .lift(&order.field.generator());
            constant = Some((constants.element, generator));
        }

        let curve = Curve::new(order);
        if constant.is_none() {
            cached(&curve.0.discriminant, || discriminant);
        }
        let mut images: Vec<Function> = images.into_iter().map(|row| curve.integral(row)).collect();
        let scaled_root = images.remove(d);
        let morphism = Morphism::new(&curve, base, embedding, curve.parameter(), images);
        let leading_inverse = base.inv(&equation[0]).ok_or(Error::ConstantEquation)?;
        let root = curve.mul(&scaled_root, &morphism.pullback(&leading_inverse));
        curve.set_coordinates(base.coordinates().iter().map(|f| morphism.pullback(f)).chain([root.clone()]));
        Ok(Self { morphism, root, equation, spanning, steps, kept, constant, basis: OnceLock::new() })
    }

    fn basis(&self) -> &(Vec<Vec<Poly>>, Poly) {
        cached(&self.basis, || {
            let (field, rank) = (self.morphism.target().field(), self.spanning.len());
            let ring = field.polys();
            let mut basis: Vec<Vec<Poly>> =
                self.spanning.iter().map(|&i| rows::single(rank, i, ring.one())).collect();
            let mut denominator = ring.one();
            for step in &self.steps {
                let mut sum = RowSum::new(field, rank);
                let row = |(row, divided): &(rows::Sparse, bool)| {
                    let scale = if *divided { &ring.one() } else { &step.denominator };
                    row.iter().for_each(|(i, c)| sum.add_row(&ring.mul(c, scale), &basis[*i]));
                    sum.take()
                };
                basis = step.new.iter().map(row).collect();
                denominator = ring.mul(&denominator, &step.denominator);
            }
            (basis, denominator)
        })
    }

    /// The map to the extension that lies over `map`, a map to its base, and pulls `z` back to `root`;
    /// `None` if that is not a root.
    pub(crate) fn lift(&self, map: &Morphism, root: &Function) -> Option<Morphism> {
        let (source, substitution) = (map.source(), map.substitution());
        let mut spanning = map.basis_images().to_vec();
        let mut horner = map.pullback(&self.equation[0]);
        for (j, coefficient) in self.equation.iter().enumerate().skip(1) {
            horner = source.mul(&horner, root);
            if j + 1 < self.equation.len() {
                spanning.extend(source.mul_all(&horner, map.basis_images()));
            }
            horner = source.add(&horner, &map.pullback(coefficient));
        }
        if !horner.is_zero() {
            return None;
        }
        let (basis, denominator) = self.basis();
        let image = |row: &[Poly]| substitution.combine(source, row, denominator, &spanning);
        let constants = match &self.constant {
            None => map.constants().clone(),
            Some((element, generator)) => {
                let value =
                    source.as_constant(&image(&rows::combine(map.target().field(), element, basis)))?;
                let generator = residue::eval(map.constants(), generator, &value);
                Embedding::from_image(self.morphism.source().field(), source.field(), generator).ok()?
            }
        };
        let images = self.kept.iter().map(|&i| image(&basis[i])).collect();
        Some(Morphism::new(source, self.morphism.source(), constants, map.parameter_image(), images))
    }
}

impl Curve {
    /// Adjoins a root of a polynomial over the function field, given constant term first.
    ///
    /// Returns the map from the new curve to this one, and the root. The new curve has the same parameter
    /// `t` and may have more constants; for a linear polynomial it is this curve.
    ///
    /// # Errors
    /// If the polynomial is constant, reducible or inseparable, or the result would be past
    /// [`MAX_DEGREE`](crate::MAX_DEGREE) or [`MAX_GENUS`](crate::MAX_GENUS).
    ///
    /// ```
    /// let field = ff::Field::prime(7)?;
    /// let line = curves::Curve::line(&field);
    /// // z^3 = t (t - 1)
    /// let f = line.polynomial(field.polys().from_integers(&[0, 1, -1]));
    /// let (cover, z) = line.extend(&[f, line.zero(), line.zero(), line.one()])?;
    /// assert_eq!((cover.source().genus(), cover.source().poles(&z).degree()), (1, 2));
    /// # Ok::<(), curves::Error>(())
    /// ```
    pub fn extend(&self, polynomial: &[Function]) -> Result<(Morphism, Function)> {
        Extension::new(self, polynomial).map(|extension| (extension.morphism, extension.root))
    }
}
