//! Slurm lists each job, and then its steps as `7.batch` and `7.0`. They use what the job has.

use zipseg_jobs::Names;

use crate::read::records::Record;

/// The steps whose jobs are in the table.
pub struct Steps {
    pub column: usize,
    pub jobs: Names,
}

/// The job and the step's own name.
pub fn parts(cell: &str) -> Option<(&str, &str)> {
    cell.split_once('.')
        .filter(|_| cell.starts_with(|c: char| c.is_ascii_digit()))
}

impl Steps {
    pub fn include(&self, row: Record) -> bool {
        parts(row.cell(self.column))
            .is_some_and(|(job, _)| self.jobs.find(job.as_bytes()).is_some())
    }
}
