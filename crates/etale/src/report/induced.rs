//! Maps between cohomology complexes, and long exact sequences.

use std::ops::Range;

use rgamma::{Induced, Method};
use zmod::{ChainMap, Hom, LongExactSequence};

use super::cohomology::Theory;
use super::groups::Groups;
use super::{Content, Data, Lines, latex, method, record, text};
use crate::lower::Builder;
use crate::{Result, Settings};

/// The degrees in which one of these complexes is not zero.
fn span(complexes: &[Groups]) -> Range<i64> {
    let ranges = complexes.iter().map(Groups::degrees).filter(|range| !range.is_empty());
    ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}

fn chain_map(theory: &Theory, induced: &Induced) -> Result<ChainMap> {
    Ok(if theory.is_arithmetic { induced.arithmetic()? } else { induced.chain_map().clone() })
}

fn by_degree(degrees: Range<i64>, map: impl Fn(i64) -> Hom) -> Data {
    Data::list(degrees.map(|i| record! { "degree" => i, "matrix" => map(i) }))
}

/// The chain map of a morphism of sheaves or of curves.
pub(super) struct Map {
    theory: Theory,
    ends: [Groups; 2],
    map: ChainMap,
    method: Method,
    /// The degree of the morphism of curves.
    degree: Option<usize>,
}

impl Map {
    pub(super) fn of_sheaves(builder: &mut Builder, settings: &Settings) -> Result<Self> {
        let (map, theory) = (builder.map(0)?, Theory::new(builder)?);
        builder.check_support(map.source())?;
        Self::new(&rgamma::induced_map(&map, &theory.support, &settings.options())?, theory, None)
    }

    pub(super) fn of_curves(builder: &mut Builder, settings: &Settings) -> Result<Self> {
        let (map, sheaf, theory) = (builder.morphism(0)?, builder.complex()?, Theory::new(builder)?);
        Self::new(
            &rgamma::pullback(&map, &sheaf, &theory.support, &settings.options())?,
            theory,
            Some(map.degree()),
        )
    }

    fn new(induced: &Induced, theory: Theory, degree: Option<usize>) -> Result<Self> {
        let ends = [induced.source(), induced.target()].map(|end| theory.groups(end));
        Ok(Self {
            map: chain_map(&theory, induced)?,
            ends,
            theory,
            method: induced.target().method().clone(),
            degree,
        })
    }
}

impl Content for Map {
    fn data(&self) -> Data {
        self.theory.data().with("morphism_degree", self.degree).and(record! {
            "source" => self.ends[0].data(),
            "target" => self.ends[1].data(),
            "chain_map" => by_degree(span(&self.ends), |i| self.map.component(i)),
            "on_cohomology" => by_degree(span(&self.ends), |i| self.map.on_cohomology(i)),
            "method" => method::data(&self.method),
        })
    }

    fn text(&self) -> (Lines, String) {
        let (letter, [source, target]) = (self.theory.letter(), &self.ends);
        let degree = self.degree.map(|degree| ("Morphism", format!("degree {degree}")));
        let outlines = vec![("Source", source.outline()), ("Target", target.outline())];
        let component = |i| text::matrix(&format!("degree {i}"), &self.map.component(i));
        let effect = |i| {
            let map = self.map.on_cohomology(i);
            let [from, to] = [map.source(), map.target()].map(text::module);
            let [kernel, cokernel] = [map.kernel().source(), map.cokernel().target()].map(text::module);
            let matrix = if map.source().is_zero() || map.target().is_zero() {
                String::new()
            } else {
                text::matrix("map", &map)
            };
            format!(
                "{letter}^{i}: {from} -> {to}, kernel {kernel}, cokernel {cokernel}\n{}",
                text::indented(&matrix)
            )
        };
        let parts = [
            ("Source", source.text(letter)),
            ("Target", target.text(letter)),
            ("Chain map", span(&self.ends).map(component).collect()),
            ("On cohomology", span(&self.ends).map(effect).collect()),
        ];
        let lines = [Vec::from_iter(degree), self.theory.lines(), method::lines(&self.method), outlines];
        (lines.concat(), text::sections(&parts))
    }

    fn latex(&self) -> Option<String> {
        let mut rows = self.ends.each_ref().map(|end| latex::row(end, span(&self.ends)));
        for (cell, i) in rows[0].iter_mut().zip(span(&self.ends)) {
            *cell += &latex::arrow("d", &self.map.component(i), &format!("f^{{{i}}}"));
        }
        // The labels of the lower row go under it, clear of the vertical arrows.
        rows[1].iter_mut().for_each(|cell| *cell = cell.replace("[r,", "[r, swap,"));
        Some(latex::diagram(&rows))
    }
}

/// The long exact sequence of a short exact sequence 0 -> A -> B -> C -> 0.
pub(super) struct Sequence {
    theory: Theory,
    terms: [Groups; 3],
    sequence: LongExactSequence,
    method: Method,
}

/// The maps that leave H^i(A), H^i(B) and H^i(C).
const MAPS: [&str; 3] = ["inclusion", "projection", "connecting"];

impl Sequence {
    pub(super) fn new(builder: &mut Builder, settings: &Settings) -> Result<Self> {
        let (short, theory) = (builder.sequence()?, Theory::new(builder)?);
        builder.check_support(short.inclusion().source())?;
        let long = rgamma::long_exact_sequence(&short, &theory.support, &settings.options())?;
        let (first, second) = (&long.inclusion, &long.projection);
        let terms = [first.source(), first.target(), second.target()].map(|term| theory.groups(term));
        let method = first.source().method().clone();
        let sequence = match theory.is_arithmetic {
            true => LongExactSequence::new(&first.arithmetic()?, &second.arithmetic()?)
                .map_err(crate::Error::defect)?,
            false => long.sequence,
        };
        Ok(Self { theory, terms, sequence, method })
    }

    fn maps(&self, i: i64) -> [Hom; 3] {
        [self.sequence.first(i), self.sequence.second(i), self.sequence.connecting(i)]
    }
}

impl Content for Sequence {
    fn data(&self) -> Data {
        let maps = |i: i64| {
            let named = MAPS.into_iter().zip(self.maps(i).map(Data::from));
            record! { "degree" => i }.and(Data::Record(named.collect()))
        };
        self.theory.data().and(record! {
            "subobject" => self.terms[0].data(),
            "middle" => self.terms[1].data(),
            "quotient" => self.terms[2].data(),
            "maps" => Data::list(span(&self.terms).map(maps)),
            "method" => method::data(&self.method),
        })
    }

    fn text(&self) -> (Lines, String) {
        let letter = self.theory.letter();
        let mut sequence = String::new();
        for i in span(&self.terms) {
            for ((term, name), map) in ["A", "B", "C"].into_iter().zip(MAPS).zip(self.maps(i)) {
                sequence += &format!("{letter}^{i}({term}) = {}\n", text::module(map.source()));
                if !map.source().is_zero() && !map.target().is_zero() {
                    sequence += &text::indented(&text::matrix(name, &map));
                }
            }
        }
        let [a, b, c] = self.terms.each_ref().map(|term| term.text(letter));
        let parts =
            [("A", a), ("B", b), ("C", c), ("The long exact sequence of 0 -> A -> B -> C -> 0", sequence)];
        ([self.theory.lines(), method::lines(&self.method)].concat(), text::sections(&parts))
    }

    fn latex(&self) -> Option<String> {
        let degrees = span(&self.terms);
        let row = |i: i64| {
            let cell = |(map, (direction, name)): (&Hom, (&str, &str))| {
                let is_last = direction == "dll" && i + 1 == degrees.end;
                latex::module(map.source())
                    + &if is_last { String::new() } else { latex::arrow(direction, map, name) }
            };
            self.maps(i).iter().zip([("r", r"\iota"), ("r", r"\pi"), ("dll", r"\delta")]).map(cell).collect()
        };
        let rows: Vec<Vec<String>> = degrees.clone().map(row).collect();
        Some(latex::diagram(&if rows.is_empty() { vec![vec!["0".to_owned()]] } else { rows }))
    }
}
