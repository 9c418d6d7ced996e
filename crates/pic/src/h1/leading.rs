//! All that the cover by n-th roots needs to know of a function.

/// The valuations and leading coefficients of a function at the geometric punctures.
pub(super) struct LeadingTerms {
    /// The punctures where the valuation is not zero.
    pub(super) valuations: Vec<(usize, i64)>,
    /// The logarithm of the leading coefficient at each puncture.
    pub(super) logarithms: Vec<u128>,
}

impl LeadingTerms {
    pub(super) fn valuation(&self, puncture: usize) -> i64 {
        self.valuations.iter().find(|(at, _)| *at == puncture).map_or(0, |(_, valuation)| *valuation)
    }
}
