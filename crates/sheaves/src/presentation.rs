//! Sheaves that are direct images or sums of sheaves on smaller covers.
//!
//! A Galois closure or a compositum can have a huge genus. Cohomology and the local invariants do not need it,
//! so these sheaves keep their parts and build their gluing data only when asked.

use curves::Place;

use crate::{Error, Result, SchemeMap, Sheaf};

/// The largest number of summands that a sum keeps apart.
const MAX_SUMMANDS: usize = 64;

/// A description of a sheaf, up to isomorphism, by simpler ones.
#[derive(Clone)]
pub(crate) enum Presentation {
    /// The direct image along a finite map.
    DirectImage(SchemeMap, Sheaf),
    /// A direct sum.
    Sum(Vec<Sheaf>),
}

impl Presentation {
    /// The sum of the sheaves, unless they share a cover anyway or are too many.
    pub(crate) fn sum(sheaves: &[&Sheaf]) -> Result<Option<Self>> {
        let summands = flatten(sheaves.iter().copied());
        if summands.len() > MAX_SUMMANDS {
            return Ok(None);
        }
        let is_plain = sheaves.iter().all(|sheaf| sheaf.presentation().is_none()) && share_a_cover(sheaves)?;
        Ok((!is_plain).then_some(Self::Sum(summands)))
    }

    /// The tensor product, by the distributive law and the projection formula `f_* G x F = f_* (G x f^* F)`.
    pub(crate) fn tensor(a: &Sheaf, b: &Sheaf) -> Result<Option<Self>> {
        // Sums are split first. Of two direct images, the one of larger degree has more to gain.
        let gain = |sheaf: &Sheaf| match sheaf.presentation() {
            None => 0,
            Some(Self::DirectImage(map, _)) => map.separable_degree(),
            Some(Self::Sum(_)) => usize::MAX,
        };
        let (a, b) = if gain(a) >= gain(b) { (a, b) } else { (b, a) };
        match a.presentation() {
            None if share_a_cover(&[a, b])? => Ok(None),
            None => {
                // A factor that is itself a product often needs far less than its cover.
                let (small_a, small_b) = (a.shrink()?, b.shrink()?);
                let order = |a: &Sheaf, b: &Sheaf| Ok::<_, Error>(a.cover()?.order() * b.cover()?.order());
                if order(&small_a, &small_b)? == order(a, b)? {
                    return Ok(None);
                }
                Ok(Some(Self::Sum(flatten([&small_a.tensor(&small_b)?]))))
            }
            Some(Self::DirectImage(map, sheaf)) => {
                Ok(Some(Self::DirectImage(map.clone(), sheaf.tensor(&map.pullback(b)?)?)))
            }
            Some(Self::Sum(summands))
                if summands.len() * b.as_sum().map_or(1, <[Sheaf]>::len) > MAX_SUMMANDS =>
            {
                Ok(None)
            }
            Some(Self::Sum(summands)) => {
                let products =
                    summands.iter().map(|summand| summand.tensor(b)).collect::<Result<Vec<_>>>()?;
                Ok(Some(Self::Sum(flatten(&products))))
            }
        }
    }

    pub(crate) fn twist(&self, m: i64) -> Result<Self> {
        Ok(match self {
            Self::DirectImage(map, sheaf) => Self::DirectImage(map.clone(), sheaf.twist(m)?),
            Self::Sum(summands) => {
                Self::Sum(summands.iter().map(|sheaf| sheaf.twist(m)).collect::<Result<_>>()?)
            }
        })
    }

    pub(crate) fn zero_at(&self, places: &[Place]) -> Result<Self> {
        Ok(match self {
            Self::DirectImage(map, sheaf) => {
                let points = map.target().points_under(places.iter().cloned());
                let above: Vec<Place> = points.iter().flat_map(|point| map.places_above(point)).collect();
                Self::DirectImage(map.clone(), sheaf.zero_at(&above)?)
            }
            Self::Sum(summands) => {
                Self::Sum(summands.iter().map(|sheaf| sheaf.zero_at(places)).collect::<Result<_>>()?)
            }
        })
    }
}

/// The summands of the sheaves.
fn flatten<'a>(sheaves: impl IntoIterator<Item = &'a Sheaf>) -> Vec<Sheaf> {
    sheaves
        .into_iter()
        .flat_map(|sheaf| sheaf.as_sum().unwrap_or(std::slice::from_ref(sheaf)))
        .cloned()
        .collect()
}

/// Whether the covers of the sheaves that are not trivial are all one.
fn share_a_cover(sheaves: &[&Sheaf]) -> Result<bool> {
    let mut covers = sheaves.iter().map(|sheaf| sheaf.cover()).collect::<Result<Vec<_>>>()?;
    covers.retain(|cover| cover.order() > 1);
    Ok(covers.iter().all(|cover| *cover == covers[0]))
}

impl Sheaf {
    /// A sheaf `G` on a finite cover `f: X' -> X` such that this sheaf is isomorphic to `f_* G`, and the degree of
    /// the constant field of `X'` over `F_q`.
    ///
    /// The two have the same cohomology, up to induction along that extension, and `G` needs no Galois closure.
    /// It is known for a direct image along a finite map, and stays known through [`Self::twist`],
    /// [`Self::zero_at`] and [`Self::tensor`].
    pub fn as_direct_image(&self) -> Option<(Self, usize)> {
        match self.presentation()? {
            Presentation::DirectImage(map, sheaf) => Some((sheaf.clone(), map.constant_degree())),
            Presentation::Sum(_) => None,
        }
    }

    /// Sheaves whose direct sum is isomorphic to this one, and which need no common cover when taken one by one.
    ///
    /// They are known for a sum of sheaves on different covers, and stay known through [`Self::twist`],
    /// [`Self::zero_at`] and [`Self::tensor`]. A single summand is the same sheaf on a smaller cover.
    pub fn as_sum(&self) -> Option<&[Self]> {
        match self.presentation()? {
            Presentation::Sum(summands) => Some(summands),
            Presentation::DirectImage(..) => None,
        }
    }
}
