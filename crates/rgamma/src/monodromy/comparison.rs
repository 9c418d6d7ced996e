//! The homomorphism θ: Γ' → Γ that a map of curves induces (section 4.4 of the paper), with Frobenius and the local
//! groups. It is read from where the map V'⟨n⟩ → V⟨n⟩ takes points.

use std::collections::BTreeMap;

use curves::Decomposition;
use groupcoh::ExtensionElement;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use pic::{Plan, RootPoint, Splitting, Transfer};
use sheaves::{Branch, Gluing, Preimage};
use zmod::{Hom, Modulus};

use super::factor::{Walk, automorphisms};
use super::selection::{all_plans, announce, enlarge, seen};
use super::{Factor, Monodromy, Sum};
use crate::punctures::Punctures;
use crate::{Error, Method, Options, Result};

/// The index of a point, and that of one of its branches.
type Position = (usize, usize);

/// The groups of both curves, and θ. The Φ of Γ is the image of that of Γ'.
pub(crate) struct Comparison {
    /// Γ and Γ'.
    pub(crate) groups: [(Monodromy, Method); 2],
    pub(crate) on_kernel: Hom,
    pub(crate) on_generators: Vec<ExtensionElement>,
    /// For each branch of a puncture of X, the largest subgroup of its inertia in Γ whose order is prime to n.
    pub(crate) coprime_inertia: BTreeMap<Position, Vec<ExtensionElement>>,
    /// For each branch of a puncture of X'.
    pub(crate) contacts: BTreeMap<Position, Contact>,
}

/// How the local group of a branch of X', with t' and φ', maps to that of the branch below it, with t and φ.
///
/// The exponents hold modulo wild inertia, and modulo n times the order of t in G.
pub(crate) struct Contact {
    /// The γ such that v = γ Φ^j takes the point of V⟨n⟩ to the image of that of V'⟨n⟩.
    pub(crate) carrier: ExtensionElement,
    /// The u with θ(t') = v t^u v^-1.
    pub(crate) inertia: BigUint,
    /// The a with θ(φ') = v t^a φ^k v^-1.
    pub(crate) frobenius: BigUint,
}

/// Finds groups that are large enough for the sheaves on X and for their inverse images, and compares them.
pub(crate) fn compare(
    preimage: &Preimage,
    [below, above]: &[Punctures; 2],
    gluings: &[Gluing],
    n: Modulus,
    options: &Options,
) -> Result<Comparison> {
    let lower = all_plans(below, n, Splitting::Primes, options)?;
    lower.iter().try_for_each(Plan::check_limit)?;
    // The classes of V are rational over its working fields, and so are their pull-backs.
    let degree = lower.iter().fold(BigUint::from(1u8), |lcm, plan| lcm.lcm(&plan.field_degree()));
    let splitting =
        degree.to_usize().filter(|_| !options.whole_cover).map_or(Splitting::Primes, Splitting::Keeping);
    let (upper, others): (Vec<_>, Vec<_>) =
        all_plans(above, n, splitting, options)?.into_iter().partition(Plan::meets_punctures);
    let upper: Vec<_> = upper.iter().zip(&lower).map(|(upper, lower)| upper.containing(lower)).collect();
    upper.iter().try_for_each(Plan::check_limit)?;

    let square = Square::new(preimage, below, above, n)?;
    let parts = upper.iter().zip(&lower).map(|(upper, lower)| {
        announce(upper, options);
        square.primary(upper, lower)
    });
    let (parts, (lower, upper)): (Vec<_>, (Vec<_>, Vec<_>)) = parts.collect::<Result<_>>()?;
    let others = || seen(others, above, gluings, n, options);
    square.assemble(
        &parts,
        (Monodromy::new(below, n, &lower)?, lower),
        enlarge(upper, others, above, gluings, n, options)?,
    )
}

/// The two curves with their covers V and V', and what θ is known to be in G.
struct Square<'a> {
    preimage: &'a Preimage,
    below: &'a Punctures,
    above: &'a Punctures,
    n: Modulus,
    /// The generators of G', and last Φ', each with its image, as pairs (g, j) that stand for [g] Φ^j.
    generators: Vec<[(usize, usize); 2]>,
    /// For each branch of a puncture of X'.
    meetings: Vec<Meeting<'a>>,
}

/// A branch of X' and the branch below it.
struct Meeting<'a> {
    above: &'a Branch,
    below: &'a Branch,
    /// The place of the second among the branches of the punctures.
    index: usize,
    /// The image of v in the Weil group of V, as a pair that stands for [g] Φ^j.
    carrier: (usize, usize),
    /// The order of t in G.
    order: usize,
    /// u and a modulo that order.
    exponents: [usize; 2],
}

/// The part of θ at one prime power of n. Elements of A are written to the right of the lifts.
struct Primary {
    on_kernel: Hom,
    on_generators: Vec<Vec<u64>>,
    coprime_inertia: Vec<Vec<Vec<u64>>>,
    carriers: Vec<Vec<u64>>,
    /// The quotients of u and a by the order of t in G, modulo the prime power.
    quotients: Vec<[BigUint; 2]>,
}

impl<'a> Square<'a> {
    fn new(preimage: &'a Preimage, below: &'a Punctures, above: &'a Punctures, n: Modulus) -> Result<Self> {
        let image = |g: usize, j: usize| (below.geometric_part(preimage.restrict(g), j), j);
        let generators =
            above.strata.group().generators().iter().map(|&s| [(s, 0), image(above.strata.element(s), 0)]);
        let frobenius = [(0, 1), image(above.strata.cover().frobenius_element(), 1)];

        let cover = below.strata.cover();
        let meeting = |((y, z), (_, branch)): (Position, (_, &'a Branch))| {
            let (point, image) = (preimage.images()[y].point, &preimage.images()[y].branches[z]);
            let under = &below.strata.points()[point].branches()[image.branch];
            let ((v, j), upper, lower) = (image.carrier, branch.decomposition(), under.decomposition());
            let moved = |g: usize| cover.mul(cover.inv(v), cover.mul(preimage.restrict(g), v));
            let excess = (0..degree(upper) / degree(lower))
                .fold(moved(upper.frobenius()), |g, _| cover.mul(g, cover.inv(lower.frobenius())));
            let order = lower.inertia().len() / lower.wild_inertia().len();
            let logarithm = |g: usize| {
                let quotients = std::iter::successors(Some(g), |&g| {
                    Some(cover.mul(g, cover.inv(lower.tame_generator())))
                });
                quotients.take(order).position(|g| lower.wild_inertia().contains(&g))
            };
            Some(Meeting {
                above: branch,
                below: under,
                index: below.positions().position(|position| position == (point, image.branch))?,
                carrier: (below.geometric_part(v, j), j),
                order,
                exponents: [logarithm(moved(upper.tame_generator()))?, logarithm(excess)?],
            })
        };
        let meetings = above.positions().zip(above.branches()).map(meeting).collect::<Option<_>>();
        let meetings =
            meetings.ok_or(Error::SelfCheck("a decomposition group does not map to the one below it"))?;
        Ok(Self { preimage, below, above, n, generators: generators.chain([frobenius]).collect(), meetings })
    }

    /// Computes the summands of one prime, and the map between their groups.
    fn primary(&self, upper: &Plan, lower: &Plan) -> Result<(Primary, (Factor, Factor))> {
        let (on_below, on_above) = (automorphisms(self.below)?, automorphisms(self.above)?);
        let map = self.preimage.morphism();
        upper.compute_with(&on_above, |summand| {
            let (below, above) = match self.geometric_points(summand.field()) {
                Ok(points) => points,
                Err(error) => return Ok(Err(error)),
            };
            let points = above.iter().map(|(place, embedding)| summand.point_above(place, embedding));
            let upper = Walk::new(self.above, &summand, &on_above, points.collect::<pic::Result<_>>()?)?;
            let (primary, factor) = lower.compute_with(&on_below, |under| {
                let transfer = Transfer::new(&map, &summand, under)?;
                let points = below.iter().map(|(place, embedding)| transfer.point_below(place, embedding));
                let lower =
                    Walk::new(self.below, transfer.below(), &on_below, points.collect::<pic::Result<_>>()?)?;
                Ok((self.read(&transfer, &lower, &upper)?, lower.factor()?))
            })?;
            Ok(Ok((primary, (factor, upper.factor()?))))
        })?
    }

    /// The geometric points of V and of V' at the branches of the punctures, with values in the working field.
    fn geometric_points(&self, field: &ff::Embedding) -> Result<(GeometricPoints, GeometricPoints)> {
        let list = |punctures: &Punctures, locate: fn(&Preimage, &_, _, &_) -> sheaves::Result<_>| {
            let point = |((_, z), (point, branch)): (Position, (_, &Branch))| {
                Ok((branch.decomposition().place().clone(), locate(self.preimage, point, z, field)?))
            };
            punctures.positions().zip(punctures.branches()).map(point).collect::<Result<_>>()
        };
        Ok((list(self.below, Preimage::point_below)?, list(self.above, Preimage::point_above)?))
    }

    fn read(&self, transfer: &Transfer, lower: &Walk, upper: &Walk) -> pic::Result<Primary> {
        let (base, (image, _)) = (&upper.points[0], transfer.push(&upper.points[0])?);
        let on_generator = |&[element, below]: &[_; 2]| {
            Ok(lower.carry(&image, below, &transfer.push(&upper.translate(base, element)?)?.0)?.0)
        };
        let coprime_inertia = |((_, branch), point): ((_, &Branch), &RootPoint)| {
            let lift = |p: usize| Ok(lower.carry(point, (p, 0), point)?.0);
            self.below.coprime_inertia(branch, self.n.get()).into_iter().map(lift).collect()
        };
        let contact = |(meeting, point)| self.contact(meeting, point, transfer, lower, upper);
        let (carriers, quotients) =
            self.meetings.iter().zip(&upper.points).map(contact).collect::<pic::Result<_>>()?;
        Ok(Primary {
            on_kernel: transfer.pullback()?.dual(),
            on_generators: self.generators.iter().map(on_generator).collect::<pic::Result<_>>()?,
            coprime_inertia: self
                .below
                .branches()
                .zip(&lower.points)
                .map(coprime_inertia)
                .collect::<pic::Result<_>>()?,
            carriers,
            quotients,
        })
    }

    /// Γ need not ramify over V, so u and a are read from the factor χ by which an element of the decomposition group
    /// rescales the n-th root of the local parameter. In logarithms, χ(xy) = χ(x)/q^(deg y) + χ(y).
    fn contact(
        &self,
        meeting: &Meeting,
        point: &RootPoint,
        transfer: &Transfer,
        lower: &Walk,
        upper: &Walk,
    ) -> pic::Result<(Vec<u64>, [BigUint; 2])> {
        let (under, (image, index)) = (&lower.points[meeting.index], transfer.push(point)?);
        let (carrier, shift) = lower.carry(&image, meeting.carrier, under)?;
        let scales = |local: [(Vec<u64>, u128); 2]| local.map(|(_, scale)| BigInt::from(scale));
        let [t, frobenius] = scales(lower.local(meeting.below, under)?);
        let [t_above, frobenius_above] = scales(upper.local(meeting.above, point)?);

        let defect = || pic::Error::SelfCheck("the local parameters of a map of curves do not match");
        let (modulus, n) =
            (BigInt::from(transfer.below().logarithm_modulus()?), transfer.below().module().modulus());
        let q = BigInt::from(self.below.strata.cover().base().field().order());
        let power = |j: usize| q.modpow(&j.into(), &modulus);
        let [large, small] = [meeting.above, meeting.below].map(|branch| degree(branch.decomposition()));
        // χ(v^-1 θ(t') v), and q^(deg φ') times χ(v^-1 θ(φ') v) - χ(φ^k).
        let stretch = power(meeting.carrier.1).modinv(&modulus).ok_or_else(defect)? * index;
        let wound: BigInt = (1..=large / small).map(|i| power(i * small) * &frobenius).sum();
        let values = [
            &stretch * t_above,
            power(large) * &stretch * frobenius_above + (power(large) - 1) * shift - wound,
        ];

        // The power of t that is trivial on V rescales by a primitive n-th root of unity.
        let zeta = &modulus / n.get();
        let inverse = (&t * meeting.order / &zeta).modinv(&n.get().into()).ok_or_else(defect)?;
        let quotient = |i: usize| {
            let (multiple, rest) = (&values[i] - &t * meeting.exponents[i]).div_mod_floor(&zeta);
            let quotient = (multiple * &inverse).mod_floor(&n.get().into()).to_biguint();
            quotient.filter(|_| rest.is_zero()).ok_or_else(defect)
        };
        Ok((carrier, [quotient(0)?, quotient(1)?]))
    }

    /// Puts the primes together. The first factors of Γ' are those of the parts, and θ kills the others.
    fn assemble(
        &self,
        parts: &[Primary],
        (lower, below): (Monodromy, Vec<Factor>),
        (upper, above): (Monodromy, Vec<Factor>),
    ) -> Result<Comparison> {
        let (sum, sum_above) = (Sum::new(self.n, &below)?, Sum::new(self.n, &above)?);
        let element = |lift: (usize, usize), part: &dyn Fn(&Primary) -> &Vec<u64>| {
            lower.element(lift, sum.merge.apply(&parts.iter().flat_map(part).copied().collect::<Vec<_>>()))
        };
        let mut on_generators: Vec<_> = self
            .generators
            .iter()
            .enumerate()
            .map(|(i, [_, image])| element(*image, &|part| &part.on_generators[i]))
            .collect();
        let gamma = on_generators.remove(self.generators.len() - 1);

        let coprime_inertia = |(z, (_, branch)): (usize, (_, &Branch))| {
            let subgroup = self.below.coprime_inertia(branch, self.n.get()).into_iter().enumerate();
            subgroup.map(|(i, p)| element((p, 0), &|part| &part.coprime_inertia[z][i])).collect()
        };
        let contact = |(z, meeting): (usize, &Meeting)| {
            let carrier = element(meeting.carrier, &|part| &part.carriers[z]);
            let [inertia, frobenius] = [0, 1].map(|i| {
                let terms = parts.iter().map(|part| &part.quotients[z][i] * self.idempotent(part));
                terms.sum::<BigUint>() % self.n.get() * meeting.order + meeting.exponents[i]
            });
            Contact { carrier: lower.rewritten(&carrier, meeting.carrier.1, &gamma), inertia, frobenius }
        };
        let method = Method::new(self.below, Some(&lower), &below);
        let method_above = Method::new(self.above, Some(&upper), &above);
        Ok(Comparison {
            on_kernel: sum.diagonal(&sum_above, parts.iter().map(|part| &part.on_kernel))?,
            on_generators,
            coprime_inertia: self
                .below
                .positions()
                .zip(self.below.branches().enumerate().map(coprime_inertia))
                .collect(),
            contacts: self.above.positions().zip(self.meetings.iter().enumerate().map(contact)).collect(),
            groups: [(lower.rebased(self.below, &gamma), method), (upper, method_above)],
        })
    }

    /// The residue that is 1 at the prime of a part, and 0 at the others.
    fn idempotent(&self, part: &Primary) -> u64 {
        let local = part.on_kernel.source().modulus();
        let cofactor = self.n.get() / local.get();
        self.n.mul(cofactor, local.inv(cofactor % local.get()).unwrap_or(0))
    }
}

type GeometricPoints = Vec<(curves::Place, ff::Embedding)>;

/// The degree over F_q of the branch under a place.
fn degree(decomposition: &Decomposition) -> usize {
    decomposition.base_place().degree()
}
