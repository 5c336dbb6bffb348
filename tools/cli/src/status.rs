//! How a command ends.

/// The program's exit status, from best to worst. A command that returns an error exits as
/// [`Status::Failed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The work is done and nothing calls for attention.
    Done = 0,
    /// The work is done and found differences or findings.
    Found = 1,
    /// Some or all of the work could not be done. The cause has been printed.
    Failed = 2,
}
