//! The files of a run, which no other run may write meanwhile.

use std::path::{Path, PathBuf};

use base::error::{Error, ErrorKind, Result};

use super::{options::TrainOptions, trainer::Models};
use crate::{checkpoint, lock::Lock};

pub struct Files {
    out: PathBuf,
    pub checkpoint: PathBuf,
    locks: Vec<Lock>,
    /// Why nothing can be saved there. The job reports it, as it does any other failure to write.
    pub unwritable: Option<Error>,
}

impl Files {
    /// `None` if the run is to touch no file.
    pub fn new(options: &TrainOptions) -> Result<Option<Self>> {
        match options.out.clone().zip(options.checkpoint()) {
            Some((out, checkpoint)) => {
                let mut files =
                    Self { out: out.clone(), checkpoint, locks: Vec::new(), unwritable: None };
                files.claim(&out).map(|()| Some(files))
            }
            None if options.resume => {
                Err(Error::argument("there is nothing to resume from. Give the model's path."))
            }
            None => Ok(None),
        }
    }

    /// For a run that makes a solver as well as a generator.
    pub fn claim_solver(&mut self) -> Result<()> {
        self.claim(&Models::solver_path(&self.out))
    }

    fn claim(&mut self, model: &Path) -> Result<()> {
        let refused = |cause: &str| Error::new(ErrorKind::Io, cause).in_file(model);
        if model.is_dir() || model.file_name().is_none() {
            return Err(Error::argument("this is a folder. Name the model's file.").in_file(model));
        } else if base::files::is_stream(model) {
            return Ok(());
        }
        // A model is written through any links, so two names may lead to one file.
        match base::files::beyond_links(model)
            .and_then(|it| Lock::take(&it.with_added_extension("lock")))
        {
            Ok(Some(lock)) => self.locks.push(lock),
            Ok(None) => {
                return Err(refused(
                    "another run is training into this file. Stop it, or name another.",
                ));
            }
            Err(error) => {
                let cure = "Check that its folder exists and can be written to.";
                self.unwritable
                    .get_or_insert(refused(&format!("cannot write it: {error}. {cure}")));
            }
        }
        Ok(())
    }

    pub fn write_models(&self, models: &Models) -> Result<()> {
        // Last to first, so that whoever finds a new generator finds its solver too.
        let mut files = Vec::from_iter(models.files(&self.out)).into_iter().rev();
        files.try_for_each(|(path, model)| checkpoint::save(&path, model))
    }
}
