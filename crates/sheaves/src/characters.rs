//! Kummer and Artin–Schreier sheaves.

use curves::{Curve, Divisor, Function, GaloisCover, Tower};
use ff::{Element, Field};
use num_prime::nt_funcs::factorize64;
use zmod::{Hom, Module, Modulus};

use crate::cover::Cover;
use crate::fibre::Fibre;
use crate::kinds::{check_coefficients, geometrically_constant, representation};
use crate::sheaf::Data;
use crate::weil::Weil;
use crate::{Error, Result, Scheme, Sheaf};

/// The largest degree of a Kummer or Artin–Schreier cover.
const MAX_COVER_DEGREE: u64 = curves::MAX_DEGREE as u64;

/// The largest order of a character whose value at a constant is found by search.
const MAX_CHARACTER_ORDER: u64 = 1 << 22;

impl Sheaf {
    /// The Kummer sheaf `j_* L` of rank one on which the *geometric* Frobenius at a point `P` is `value^e`, where
    /// `N(f(P))^((q - 1)/order) = root^e` and `N` is the norm to `F_q`.
    ///
    /// The function may be a power or a constant. The cover is then smaller, and a constant becomes a twist.
    ///
    /// # Errors
    /// [`Error::Character`] unless `f` is not zero, `root` has exactly the given order and `value^order = 1`.
    pub fn kummer(
        scheme: &Scheme,
        modulus: Modulus,
        f: &Function,
        order: u64,
        root: &Element,
        value: u64,
    ) -> Result<Self> {
        check_coefficients(scheme, modulus)?;
        let (curve, field, value) = (scheme.curve(), scheme.field(), value % modulus.get());
        if f.is_zero() {
            return Err(Error::Character("the function of a Kummer sheaf must not be zero"));
        }
        if order == 0 || (field.order() - 1u32) % order != 0u32.into() {
            return Err(Error::Character("the order of a Kummer sheaf must divide q - 1"));
        }
        if exact_order(order, |e| field.is_one(&field.pow(root, e))) != Some(order) {
            return Err(Error::Character(
                "the root of a Kummer sheaf must be a root of unity of exactly its order",
            ));
        }
        let d = exact_order(order, |e| modulus.pow(value, e) == 1)
            .ok_or(Error::Character("the value of a Kummer sheaf, raised to its order, must be 1 mod n"))?;
        let root = field.pow(root, order / d);

        // With f = c h^m, the sheaf is that of h, with the m-th powers of root and value, twisted by that of c.
        let (c, h, m) = largest_root(curve, f, d);
        let twist = modulus
            .pow(value, logarithm(field, &field.pow_big(&c, &((field.order() - 1u32) / d)), &root, d)?);
        if m == d {
            return unramified_character(scheme, modulus, twist);
        }
        Error::check_limit("degree of the Kummer cover", d / m, MAX_COVER_DEGREE)?;
        let (cover, z, generator) =
            cyclic_cover(curve, &equation(curve, d / m, &curve.zero(), &h), |tower, z| {
                tower.top().scale(z, &tower.morphism().constants().map(&field.pow(&root, m)))
            })?;
        let mut data = cyclic_character(&cover, generator, modulus, modulus.pow(value, m), twist)?;
        data.origin.radical = (d / m == order).then_some(z);
        Ok(Self::new(scheme, data))
    }

    /// The Artin–Schreier sheaf `j_* L` of rank one on which the *geometric* Frobenius at a point `P` is
    /// `value^Tr(f(P))`, where `Tr` is the trace to `F_p`.
    ///
    /// The function may have poles of order divisible by `p`, and may be `h^p - h` plus a constant.
    ///
    /// # Errors
    /// [`Error::Character`] unless `value^p = 1`.
    pub fn artin_schreier(scheme: &Scheme, modulus: Modulus, f: &Function, value: u64) -> Result<Self> {
        check_coefficients(scheme, modulus)?;
        let (curve, field, value) = (scheme.curve(), scheme.field(), value % modulus.get());
        let p = field.characteristic();
        if modulus.pow(value, p) != 1 {
            return Err(Error::Character(
                "the value of an Artin-Schreier sheaf, raised to the power p, must be 1 mod n",
            ));
        }
        if value == 1 {
            return unramified_character(scheme, modulus, 1);
        }
        if let Some(c) = curve.as_constant(f) {
            return unramified_character(scheme, modulus, modulus.pow(value, field.trace(&c)));
        }
        Error::check_limit("degree of the Artin-Schreier cover", p, MAX_COVER_DEGREE)?;
        if is_coboundary(curve, f)? {
            return unramified_character(scheme, modulus, 1);
        }
        let (cover, z, generator) = cyclic_cover(curve, &equation(curve, p, &curve.one(), f), |tower, z| {
            tower.top().add(z, &tower.top().one())
        })?;
        let mut data = cyclic_character(&cover, generator, modulus, value, 1)?;
        data.origin.radical = Some(z);
        let sheaf = Self::new(scheme, data);
        if cover.constant_degree() > 1 { sheaf.shrink() } else { Ok(sheaf) }
    }
}

/// The geometrically constant `j_* L` of rank one with the given geometric Frobenius.
fn unramified_character(scheme: &Scheme, modulus: Modulus, frobenius: u64) -> Result<Sheaf> {
    let arithmetic = modulus.inv(frobenius).expect("a root of unity is a unit");
    Ok(Sheaf::new(
        scheme,
        geometrically_constant(scheme, &Hom::scalar(&Module::free(modulus, 1), arithmetic))?,
    ))
}

/// The character with geometric Frobenius `value * twist^degree` where the arithmetic one is `generator`.
fn cyclic_character(
    cover: &GaloisCover,
    generator: usize,
    modulus: Modulus,
    value: u64,
    twist: u64,
) -> Result<Data> {
    let inverse = |a| modulus.inv(a).expect("a root of unity is a unit");
    let line = Module::free(modulus, 1);
    let actions = representation(cover, &line, &[(generator, Hom::scalar(&line, inverse(value)))])?;
    let weil = Weil::new(cover)?;
    let fibre = Fibre::new(&weil, |(g, j)| actions[g].scale(modulus.pow(inverse(twist), j.unsigned_abs())))?;
    Ok(Data::new(&Cover::new(&weil), fibre))
}

/// The order of an element that `multiple` kills, given the test for which exponents kill it.
fn exact_order(multiple: u64, kills: impl Fn(u64) -> bool) -> Option<u64> {
    kills(multiple).then(|| {
        factorize64(multiple).into_keys().fold(multiple, |mut order, l| {
            while order.is_multiple_of(l) && kills(order / l) {
                order /= l;
            }
            order
        })
    })
}

/// The `e` with `a = root^e`, where `root` has the given order.
fn logarithm(field: &Field, a: &Element, root: &Element, order: u64) -> Result<u64> {
    let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, root)));
    let found = (0..order.min(MAX_CHARACTER_ORDER)).zip(powers).find(|(_, power)| power == a);
    let limit =
        Error::Limit { what: "order of the Kummer character", needed: order, limit: MAX_CHARACTER_ORDER };
    found.map(|(e, _)| e).ok_or(limit)
}

/// Writes `f = c h^m` with a constant `c` and the largest possible divisor `m` of `d`.
fn largest_root(curve: &Curve, f: &Function, d: u64) -> (Element, Function, u64) {
    if let Some(c) = curve.as_constant(f) {
        return (c, curve.one(), d);
    }
    let divisor = curve.divisor(f);
    let (mut h, mut m) = (f.clone(), 1);
    for (l, multiplicity) in factorize64(d) {
        for _ in 0..multiplicity {
            let next = m * l;
            if divisor.iter().any(|(_, v)| !v.unsigned_abs().is_multiple_of(next)) {
                break;
            }
            let opposite: Divisor =
                divisor.iter().map(|(place, v)| (place.clone(), -v / next as i64)).collect();
            let Some(root) = curve.riemann_roch_space(&opposite).pop() else { break };
            (h, m) = (root, next);
        }
    }
    let quotient = curve.div(f, &curve.pow(&h, m as i64).expect("h is not zero")).expect("h is not zero");
    (curve.as_constant(&quotient).expect("a function without zeros is constant"), h, m)
}

/// Whether `f = h^p - h` for some function `h`.
fn is_coboundary(curve: &Curve, f: &Function) -> Result<bool> {
    let p = curve.field().characteristic();
    if curve.poles(f).iter().any(|(_, order)| !order.unsigned_abs().is_multiple_of(p)) {
        return Ok(false);
    }
    Ok(curve.factor(&equation(curve, p, &curve.one(), f))?.len() > 1)
}

/// The polynomial `z^degree - b z - f`.
fn equation(curve: &Curve, degree: u64, b: &Function, f: &Function) -> Vec<Function> {
    let mut polynomial = vec![curve.neg(f), curve.neg(b)];
    polynomial.resize(degree as usize, curve.zero());
    polynomial.push(curve.one());
    polynomial
}

/// The cover of an irreducible equation in `z`, whose group is generated by the map that `conjugate` makes of `z`.
fn cyclic_cover(
    curve: &Curve,
    equation: &[Function],
    conjugate: impl Fn(&Tower, &Function) -> Function,
) -> Result<(GaloisCover, Function, usize)> {
    let mut tower = Tower::new(curve);
    tower.adjoin("z", equation)?;
    let z = &tower.generators()[0];
    let automorphism = tower.automorphism(&[conjugate(&tower, z)])?;
    let cover = GaloisCover::new(tower.morphism().clone(), std::slice::from_ref(&automorphism))?;
    let generator = cover.element_of(&automorphism).ok_or(Error::Defect("a cover has lost its generator"))?;
    Ok((cover, z.clone(), generator))
}
