//! The moment that a proof is dated.

use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};

/// A moment in UTC. It displays as its day: `2030-01-31`.
#[derive(Clone, Debug)]
pub struct Date(String);

impl Date {
    /// The moment that [`SOURCE_DATE_EPOCH`](https://reproducible-builds.org/specs/source-date-epoch/)
    /// names, or else now.
    pub fn of_this_build() -> Result<Self> {
        const END_OF_YEAR_9999: u64 = 253_402_300_799;
        let seconds = match std::env::var_os("SOURCE_DATE_EPOCH").filter(|given| !given.is_empty())
        {
            Some(given) => given
                .to_str()
                .and_then(|digits| digits.trim().parse().ok())
                .filter(|&seconds| seconds <= END_OF_YEAR_9999)
                .context("SOURCE_DATE_EPOCH must be a whole number of seconds since 1970")?,
            None => SystemTime::UNIX_EPOCH
                .elapsed()
                .unwrap_or_default()
                .as_secs(),
        };
        let moment = SystemTime::UNIX_EPOCH + Duration::from_secs(seconds);
        Ok(Self(humantime::format_rfc3339_seconds(moment).to_string()))
    }

    pub(crate) fn in_pdf(&self) -> String {
        format!("D:{}", self.0.replace(['-', ':', 'T'], ""))
    }
}

impl std::fmt::Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.split('T').next().unwrap_or_default())
    }
}
