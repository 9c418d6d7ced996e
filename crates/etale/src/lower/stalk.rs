//! Stalks that the input replaces.

use curves::Place;
use sheaves::{Above, BranchMap, Sheaf};

use super::sheaf::Object;
use super::{Builder, Chart, Space, hom};
use crate::Result;
use crate::expression::Points;
use crate::problem::StalkSpec;
use crate::source::Text;

impl Builder<'_> {
    pub(super) fn with_stalk(&self, object: &Object, space: &Space, spec: &StalkSpec) -> Result<Sheaf> {
        let sheaf = object.sheaf()?;
        let frobenius = self.frobenius(&spec.module, spec.frobenius.as_ref())?;
        let mut branches = Vec::new();
        for branch in &spec.branches {
            let map = hom(&branch.map, frobenius.source(), sheaf.generic_module())?;
            let above = branch.above.as_ref().map(|text| self.above(text, std::slice::from_ref(object)));
            let above = above.transpose()?;
            for place in self.places_left(space, &branch.at)? {
                let plain = BranchMap::new(place, map.clone());
                branches.push(above.iter().cloned().fold(plain, BranchMap::above));
            }
        }
        Ok(sheaf.with_stalk(&self.places_left(space, &spec.at)?, &frobenius, &branches)?)
    }

    /// The places of a set of points that are not removed; there is at least one.
    pub(super) fn places_left(&self, space: &Space, set: &Points) -> Result<Vec<Place>> {
        let mut places = space.chart.places(set, self.limits)?;
        places.retain(|place| !space.scheme.is_removed(place));
        if places.is_empty() {
            return Err(set.span.invalid("this set is empty: its points are removed from the curve"));
        }
        Ok(places)
    }

    /// A set of points on the cover of the first of these sheaves that has one.
    pub(super) fn above(&self, text: &Text, objects: &[Object]) -> Result<Above> {
        let chart: Option<&Chart> = objects.iter().find_map(|object| object.cover.as_ref());
        let chart =
            chart.ok_or_else(|| text.span.invalid("`above` needs a sheaf that has a cover of its own"))?;
        Ok(Above::new(&chart.curve, chart.places(&Points::parse(text, &chart.vocabulary)?, self.limits)?))
    }
}
