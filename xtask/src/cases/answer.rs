//! The printed JSON, checked against itself and against a case.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::linear::{
    Matrix, Size, evaluate, image_size, mul_add, product, reciprocal_charpoly, series_product,
};
use super::{Case, Group};

/// What `etale cohomology --format json` prints.
#[derive(Clone, Debug, Deserialize)]
pub struct Answer {
    n: u64,
    complex: Vec<Term>,
    cohomology: Vec<Term>,
}

#[derive(Clone, Debug, Deserialize)]
struct Term {
    degree: i64,
    orders: Vec<u64>,
    frobenius: Option<Matrix>,
    differential: Option<Matrix>,
    charpoly: Option<Vec<u64>>,
    cocycles: Option<Matrix>,
}

/// A complex, or the cohomology as a complex with zero differentials.
struct Complex<'a> {
    n: u64,
    terms: &'a [Term],
}

fn agree(a: &Matrix, b: &Matrix, orders: &[u64]) -> bool {
    a.iter().zip(b).zip(orders).all(|((a, b), order)| a.iter().zip(b).all(|(x, y)| x % order == y % order))
}

fn beside(a: Matrix, b: Matrix) -> Matrix {
    a.into_iter().zip(b).map(|(a, b)| [a, b].concat()).collect()
}

impl Complex<'_> {
    fn term(&self, i: i64) -> Option<&Term> {
        self.terms.iter().find(|term| term.degree == i)
    }

    fn orders(&self, i: i64) -> &[u64] {
        self.term(i).map_or(&[], |term| &term.orders)
    }

    fn zero(&self, from: i64, to: i64) -> Matrix {
        vec![vec![0; self.orders(from).len()]; self.orders(to).len()]
    }

    fn frobenius(&self, i: i64) -> Matrix {
        self.term(i)
            .and_then(|term| term.frobenius.clone())
            .unwrap_or_else(|| evaluate(&[1], &self.zero(i, i), self.n))
    }

    fn differential(&self, i: i64) -> Matrix {
        let printed = self.term(i).and_then(|term| term.differential.clone());
        printed.filter(|d| !d.is_empty()).unwrap_or_else(|| self.zero(i, i + 1))
    }

    fn validate(&self) -> Result<(), String> {
        let n = self.n;
        for Term { degree: i, orders, .. } in self.terms {
            let (d, f, above) = (self.differential(*i), self.frobenius(*i), self.orders(i + 1));
            ensure!(
                orders.iter().all(|&order| order > 1 && n.is_multiple_of(order)),
                "degree {i}: a bad order"
            );
            for (map, target) in [(&d, above), (&f, orders)] {
                let is_shaped = map.len() == target.len() && map.iter().all(|row| row.len() == orders.len());
                let is_killed = |(row, &t): (&Vec<u64>, &u64)| {
                    row.iter().zip(orders).all(|(&x, &s)| mul_add(x, s, 0, t) == 0)
                };
                ensure!(is_shaped && map.iter().zip(target).all(is_killed), "degree {i}: not a homomorphism");
            }
            let after = |a: &Matrix, b: &Matrix| product(a, b, orders.len(), n);
            let twice = after(&self.differential(i + 1), &d);
            ensure!(agree(&twice, &self.zero(*i, i + 2), self.orders(i + 2)), "degree {i}: d d is not zero");
            let commutes = agree(&after(&d, &f), &after(&self.frobenius(i + 1), &d), above);
            ensure!(commutes, "degree {i}: Frobenius does not commute with d");
            ensure!(
                image_size(&f, orders, n) == Size::of_module(orders),
                "degree {i}: Frobenius is not invertible"
            );
        }
        Ok(())
    }

    /// The size of the kernel of a polynomial in Frobenius on H^i, which is that of its cokernel.
    fn kernel_size(&self, i: i64, polynomial: &[u64]) -> Size {
        let mut block = beside(evaluate(polynomial, &self.frobenius(i), self.n), self.differential(i - 1));
        block.extend(beside(self.differential(i), self.zero(i - 1, i + 1)));
        Size::of_module(self.orders(i)).over(&image_size(
            &block,
            &[self.orders(i), self.orders(i + 1)].concat(),
            self.n,
        ))
    }

    /// The columns of `section` must be cocycles whose classes are a basis of H^i in which Frobenius is `f`.
    fn validate_cocycles(&self, i: i64, section: &Matrix, group: &Complex) -> Result<(), String> {
        let (n, here, rank) = (self.n, self.orders(i), group.orders(i).len());
        let image = product(&self.differential(i), section, rank, n);
        ensure!(agree(&image, &vec![vec![0; rank]; image.len()], self.orders(i + 1)), "H^{i}: not a cocycle");
        let span = |columns: Matrix| image_size(&beside(columns, self.differential(i - 1)), here, n);
        let boundaries = span(vec![Vec::new(); here.len()]);
        let generate = span(section.clone()).over(&boundaries) == Size::of_module(group.orders(i));
        ensure!(generate, "H^{i}: the cocycles do not generate it");
        let mut defect = product(&self.frobenius(i), section, rank, n);
        for (row, other) in defect.iter_mut().zip(product(section, &group.frobenius(i), rank, n)) {
            row.iter_mut().zip(other).for_each(|(x, y)| *x = (*x + n - y) % n);
        }
        ensure!(span(defect) == boundaries, "H^{i}: Frobenius on the cocycles is not the printed matrix");
        Ok(())
    }
}

impl Answer {
    /// Reads the JSON, and checks that its cohomology is that of its complex.
    pub fn parse(json: &[u8]) -> Result<Self, String> {
        let answer: Self =
            serde_json::from_slice(json).map_err(|error| format!("not the documented JSON: {error}"))?;
        let (n, whole, groups) = (answer.n, answer.whole(), answer.groups());
        whole.validate()?;
        groups.validate()?;
        for i in answer.degrees() {
            let orders = groups.orders(i);
            ensure!(orders.windows(2).all(|pair| pair[1] % pair[0] == 0), "H^{i}: not invariant factors");
            let primes = Size::of_module(&[n]);
            let scalars = primes.prime_powers().flat_map(|(p, e)| (1..=e).map(move |j| vec![p.pow(j) % n]));
            let mut tests: Vec<Vec<u64>> = scalars.chain([vec![n - 1, 1], vec![1, 1]]).collect();
            if let Some(term) = groups.term(i) {
                let is_free = term.frobenius.is_some() && orders.iter().all(|&order| order == n);
                let charpoly =
                    is_free.then(|| reciprocal_charpoly(&groups.frobenius(i), n).into_iter().rev().collect());
                ensure!(term.charpoly == charpoly, "H^{i}: `charpoly` is not that of the printed Frobenius");
                tests.extend(charpoly.filter(|_| orders.len() <= 30));
                let (cocycles, length) = (term.cocycles.clone().unwrap_or_default(), whole.orders(i).len());
                let is_shaped = cocycles.len() == orders.len() && cocycles.iter().all(|c| c.len() == length);
                ensure!(is_shaped, "H^{i}: `cocycles` has the wrong shape");
                let section =
                    (0..length).map(|j| cocycles.iter().map(|cocycle| cocycle[j]).collect()).collect();
                whole.validate_cocycles(i, &section, &groups)?;
            }
            for test in tests {
                ensure!(
                    whole.kernel_size(i, &test) == groups.kernel_size(i, &test),
                    "H^{i} is not that of the complex"
                );
            }
        }
        Ok(answer)
    }

    fn whole(&self) -> Complex<'_> {
        Complex { n: self.n, terms: &self.complex }
    }

    fn groups(&self) -> Complex<'_> {
        Complex { n: self.n, terms: &self.cohomology }
    }

    fn degrees(&self) -> BTreeSet<i64> {
        self.complex.iter().chain(&self.cohomology).map(|term| term.degree).collect()
    }

    /// The degree, the orders and the characteristic polynomial, if there is one, of each non-zero group.
    pub fn invariants(&self) -> Vec<(i64, Vec<u64>, Vec<u64>)> {
        let invariants =
            |term: &Term| (term.degree, term.orders.clone(), term.charpoly.clone().unwrap_or_default());
        self.cohomology.iter().map(invariants).collect()
    }

    pub(crate) fn compare(&self, case: &Case) -> Result<(), String> {
        let (n, groups) = (self.n, self.groups());
        let is_arithmetic = case.args.iter().any(|flag| flag == "--arithmetic");
        let mut terms = self.complex.iter().chain(&self.cohomology);
        ensure!(
            terms.all(|term| term.frobenius.is_none() == is_arithmetic),
            "`frobenius` is missing or out of place"
        );
        if let Some(expected) = &case.cohomology {
            let zero = Group { orders: Some(Vec::new()), ..Group::default() };
            for i in self.degrees().into_iter().chain(expected.keys().copied()).collect::<BTreeSet<_>>() {
                self.compare_group(i, expected.get(&i).unwrap_or(&zero))?;
            }
        }
        let euler: i64 =
            self.cohomology.iter().map(|term| term.orders.len() as i64 * (1 - 2 * (term.degree & 1))).sum();
        ensure!(case.euler.is_none_or(|expected| expected == euler), "the Euler characteristic is {euler}");
        if let Some(series) = &case.lseries {
            let mut sides = [series.clone(), series_product(&[1], &[1], series.len(), n)];
            for term in &self.cohomology {
                let side = &mut sides[(term.degree & 1) as usize];
                *side = series_product(
                    side,
                    &reciprocal_charpoly(&groups.frobenius(term.degree), n),
                    series.len(),
                    n,
                );
            }
            ensure!(sides[0] == sides[1], "the trace formula fails");
        }
        Ok(())
    }

    fn compare_group(&self, i: i64, expected: &Group) -> Result<(), String> {
        let groups = self.groups();
        let (orders, charpoly) = (groups.orders(i), groups.term(i).and_then(|term| term.charpoly.clone()));
        let is_right = expected.orders.as_ref().is_none_or(|expected| expected == orders)
            && expected.size.is_none_or(|size| Size::of_module(&[size]) == Size::of_module(orders))
            && (expected.charpoly.is_none() || expected.charpoly == charpoly);
        ensure!(is_right, "H^{i} has orders {orders:?} and charpoly {charpoly:?}, expected {expected:?}");
        for (&k, &size) in &expected.fixed {
            let polynomial = [vec![self.n - 1], vec![0; k - 1], vec![1]].concat();
            for found in [groups.kernel_size(i, &polynomial), self.whole().kernel_size(i, &polynomial)] {
                ensure!(
                    found == Size::of([size]),
                    "H^{i}: Frobenius^{k} fixes {found:?} classes, expected {size}"
                );
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// H^0 = Z/2 and H^1 = Z/2 + Z/4.
    const SOUND: &str = r#"{"n": 4,
        "complex": [
            {"degree": 0, "orders": [4], "frobenius": [[1]], "differential": [[2], [0]]},
            {"degree": 1, "orders": [4, 4], "frobenius": [[1, 1], [0, 1]]}],
        "cohomology": [
            {"degree": 0, "orders": [2], "frobenius": [[1]], "cocycles": [[2]]},
            {"degree": 1, "orders": [2, 4], "frobenius": [[1,1],[0,1]], "cocycles": [[1, 0], [0, 1]]}]}"#;

    #[test]
    fn inconsistent_answers_are_caught() {
        Answer::parse(SOUND.as_bytes()).unwrap();
        for (sound, corrupt, cause) in [
            ("[[1,1],[0,1]]", "[[1,0],[0,1]]", "not the printed matrix"),
            ("[[1,1],[0,1]]", "[[1,1],[1,1]]", "not a homomorphism"),
            ("[[1, 1], [0, 1]]", "[[1, 1], [1, 0]]", "commute"),
            ("[[1, 1], [0, 1]]", "[[1, 1], [0, 2]]", "invertible"),
            ("[[2]]", "[[1]]", "not a cocycle"),
            ("[[1, 0], [0, 1]]", "[[2, 0], [0, 1]]", "generate"),
        ] {
            let error = Answer::parse(SOUND.replace(sound, corrupt).as_bytes()).unwrap_err();
            assert!(error.contains(cause), "{corrupt}: {error}");
        }
    }

    #[test]
    fn wrong_answers_are_caught() {
        let verdict = |group: &str| {
            let case = format!(r#"{{"cohomology": {{"0": {{"size": 2}} {group}}}}}"#);
            Answer::parse(SOUND.as_bytes()).unwrap().compare(&serde_json::from_str(&case).unwrap())
        };
        verdict(r#", "1": {"orders": [2, 4], "fixed": {"1": 4, "2": 8}}"#).unwrap();
        for wrong in ["", r#", "1": {"orders": [4, 4]}"#, r#", "1": {"fixed": {"1": 8}}"#] {
            assert!(verdict(wrong).is_err(), "{wrong}");
        }
    }
}
