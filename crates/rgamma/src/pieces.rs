//! Splitting a sheaf into pieces that need smaller covers.
//!
//! A sum has the cohomology of its terms, which spares a compositum. A direct image has that of the sheaf on its
//! cover (Shapiro's lemma), which spares a Galois closure. So does a summand of a direct image, once the other
//! summand is cancelled.

use sheaves::{Complex, Sheaf};

use crate::complex::induced_sum;
use crate::{Method, Model, Options, RGamma, Result, Support};

/// A complex on a cover of the curve.
pub(crate) struct Piece {
    pub(crate) complex: Complex,
    /// A direct summand of it that does not belong to the piece. Each of the two may have pieces of its own.
    pub(crate) excess: Option<Complex>,
    /// The degree by which the cover extends the constants, or `None` for the curve itself.
    constant_degree: Option<usize>,
}

/// One or more pieces, whose direct images add up to a complex.
pub(crate) fn pieces(complex: &Complex, support: &Support, options: &Options) -> Result<Vec<Piece>> {
    let literal = options.whole_cover || options.model == Model::Paper || matches!(support, Support::In(_));
    let ([sheaf], false) = (complex.terms(), literal) else {
        return Ok(vec![Piece { complex: complex.clone(), excess: None, constant_degree: None }]);
    };
    let (mut pending, mut pieces): (Vec<(Sheaf, _)>, _) = (vec![(sheaf.clone(), None)], Vec::new());
    while let Some((sheaf, constant_degree)) = pending.pop() {
        if let Some(terms @ [_, ..]) = sheaf.as_sum() {
            pending.extend(terms.iter().rev().map(|term| (term.clone(), constant_degree)));
        } else if let Some((above, degree)) = sheaf.as_direct_image() {
            pending.push((above, Some(degree * constant_degree.unwrap_or(1))));
        } else {
            let placed = |sheaf| Complex::new(complex.degrees().start, &[sheaf], &[]);
            let (complex, excess) = match sheaf.as_complement()? {
                Some([whole, excess]) => (placed(whole)?, Some(placed(excess)?)),
                None => (placed(sheaf)?, None),
            };
            pieces.push(Piece { complex, excess, constant_degree });
        }
    }
    Ok(pieces)
}

/// The cohomology of the whole, from that of the pieces.
pub(crate) fn assemble(pieces: &[Piece], mut results: Vec<RGamma>) -> Result<RGamma> {
    if let [Piece { constant_degree: None, .. }] = pieces {
        return Ok(results.swap_remove(0));
    }
    let parts = || results.iter().zip(pieces);
    let mut methods: Vec<_> = parts()
        .map(|(r, piece)| Method {
            shapiro: r.method.shapiro || piece.constant_degree.is_some(),
            ..r.method.clone()
        })
        .collect();
    methods.sort_by(|a, b| b.group_order.cmp(&a.group_order));
    let mut method = methods.remove(0);
    for other in methods {
        method.backends.extend(other.backends);
        method.field_degrees.extend(other.field_degrees);
    }
    method.sort();
    let parts: Vec<_> =
        parts().map(|(result, piece)| (&result.frobenius, piece.constant_degree.unwrap_or(1))).collect();
    Ok(RGamma { frobenius: induced_sum(&parts)?, method })
}
