//! The constants of a maximal order. They are spanned by the basis elements of degree 0, and form a
//! field exactly when the order is a domain.

use ff::{Element, Embedding, Matrix, Poly};

use super::{BasisChange, Order};

use crate::algebra::{fixed_rng, residue, rows};
use crate::error::{Error, Result};

/// A field of constants larger than the field `F` of an order.
pub(crate) struct Constants {
    pub(crate) embedding: Embedding,
    /// An element of the order that generates the constants over `F`.
    pub(crate) element: Vec<Poly>,
    /// Its minimal polynomial over `F`.
    pub(crate) minimal_polynomial: Poly,
    /// The root of that polynomial with which it is identified.
    pub(crate) root: Element,
}

/// The constants, or `None` if they are the field of the order.
pub(crate) fn constants(order: &Order) -> Result<Option<Constants>> {
    let (field, ring) = (&order.field, order.field.polys());
    let dimension = order.degrees.iter().take_while(|&&e| e == 0).count();
    if dimension == 1 {
        return Ok(None);
    }
    let mut rng = fixed_rng();
    loop {
        let mut element: Vec<Poly> = (0..dimension).map(|_| ring.constant(field.random(&mut rng))).collect();
        element.resize(order.rank(), Poly::zero());
        let action = order.multiplication(&element);
        let matrix = Matrix::from_fn(dimension, dimension, |i, j| ring.coefficient(&action[i][j], 0));
        match &ring.factor(&field.matrices().charpoly(&matrix))[..] {
            [(prime, 1)] => {
                let (embedding, root) = residue::standard_root_field(field, prime);
                return Ok(Some(Constants { embedding, element, minimal_polynomial: prime.clone(), root }));
            }
            [_] => {}
            _ => return Err(Error::Reducible),
        }
    }
}

/// The order as an algebra over its constants is the quotient of `extended`, its base change to them,
/// by `element - root`. Returns the passage to that quotient.
pub(crate) fn component(extended: &Order, constants: &Constants) -> BasisChange {
    let (field, ring, rank) = (&extended.field, extended.field.polys(), extended.rank());
    let mut difference = rows::map(&constants.embedding, &constants.element);
    difference[0] = ring.sub(&difference[0], &ring.constant(constants.root.clone()));
    // The ideal is a direct summand in every degree, so each new relation has a constant leading entry.
    let mut images = rows::identity(field, rank);
    let mut kept = vec![true; rank];
    for row in extended.multiplication(&difference) {
        let relation = rows::combine(field, &row, &images);
        let Some(pivot) = relation.iter().rposition(|c| !c.is_zero()) else { continue };
        let inverse = field.inv(&relation[pivot].coefficients()[0]).expect("the pivot is a constant");
        for image in images.iter_mut().filter(|image| !image[pivot].is_zero()) {
            for (shift, c) in
                ring.scale(&image[pivot], &field.neg(&inverse)).coefficients().iter().enumerate()
            {
                rows::add_multiple(field, image, c, shift, &relation);
            }
        }
        kept[pivot] = false;
    }
    let kept: Vec<usize> = (0..rank).filter(|&i| kept[i]).collect();
    let restrict =
        |image: &Vec<Poly>| rows::sparse(&kept.iter().map(|&i| image[i].clone()).collect::<Vec<_>>());
    BasisChange {
        new: kept.iter().map(|&i| (vec![(i, ring.one())], false)).collect(),
        denominator: ring.one(),
        old: images.iter().map(restrict).collect(),
        degrees: kept.iter().map(|&i| extended.degrees[i]).collect(),
    }
}
