//! Modular composition: the map of a field that sends t to a given element.

use crate::{Element, Field, Prepared};

/// Brent and Kung's tables. With as many baby steps as the degree, they are the matrix of the map.
pub(super) struct Substitution {
    baby_steps: Vec<Element>,
    giant_steps: Vec<Prepared>,
}

impl Substitution {
    pub(super) fn new(field: &Field, image: &Element, steps: usize) -> Self {
        let baby_steps = field.powers(image, steps);
        let giant_steps =
            field.powers(&field.mul(&baby_steps[steps - 1], image), field.degree().div_ceil(steps));
        Self { baby_steps, giant_steps: giant_steps.iter().map(|power| field.prepare(power)).collect() }
    }

    pub(super) fn steps(&self) -> usize {
        self.baby_steps.len()
    }

    /// The memory it holds, in bytes.
    pub(super) fn footprint(&self) -> usize {
        let spectra =
            self.giant_steps.iter().flat_map(|step| &step.spectrum).map(|spectrum| size_of_val(&**spectrum));
        let elements = self.baby_steps.iter().chain(self.giant_steps.iter().map(Prepared::element));
        spectra.chain(elements.map(Element::footprint)).sum()
    }

    pub(super) fn apply(&self, field: &Field, a: &Element) -> Element {
        let coefficients = field.unpacked(a);
        let part = |chunk: &[u64]| field.combine(chunk.iter().copied().zip(&self.baby_steps));
        let (first, rest) = coefficients.split_at(self.steps());
        let parts: Vec<_> = rest.chunks(self.steps()).map(|chunk| field.prepare(&part(chunk))).collect();
        let mut sum = part(first);
        field.add_assign(&mut sum, &field.dot(parts.iter().zip(&self.giant_steps[1..])));
        sum
    }
}
