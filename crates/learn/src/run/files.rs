//! The files of a run, which no other run may write meanwhile.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use base::error::{Error, ErrorKind, Result};

use super::options::TrainOptions;
use super::trainer::Models;
use crate::checkpoint;
use crate::lock::Lock;

pub struct Files {
    out: PathBuf,
    pub checkpoint: PathBuf,
    locks: BTreeMap<PathBuf, Lock>,
}

impl Files {
    /// `None` if the run is to touch no file.
    pub fn claim(options: &TrainOptions) -> Result<Option<Self>> {
        match options.out.clone().zip(options.checkpoint()) {
            Some((out, _)) if out.is_dir() || out.file_name().is_none() => {
                Err(Error::argument("this is a folder. Name the model's file.").in_file(out))
            }
            Some((out, checkpoint)) => {
                let mut files = Self { out: out.clone(), checkpoint, locks: BTreeMap::new() };
                files.lock(&out).map(|()| Some(files))
            }
            None if options.resume => {
                Err(Error::argument("there is nothing to resume from. Give the model's path."))
            }
            None => Ok(None),
        }
    }

    fn lock(&mut self, model: &Path) -> Result<()> {
        if self.locks.contains_key(model) || base::files::is_stream(model) {
            return Ok(());
        }
        // A model is written through any links, so two names may lead to one file.
        let taken = base::files::beyond_links(model)
            .and_then(|file| Lock::take(&file.with_added_extension("lock")));
        let cause = match taken {
            Ok(Some(lock)) => {
                self.locks.insert(model.to_owned(), lock);
                return Ok(());
            }
            Ok(None) => "another run is training into this file. Stop it, or name another.".into(),
            Err(error) => format!(
                "cannot write it: {error}. Check that its folder exists and can be written to."
            ),
        };
        Err(Error::new(ErrorKind::Io, cause).in_file(model))
    }

    pub fn write_models(&mut self, models: &Models) -> Result<()> {
        // Last to first, so that whoever finds a new generator finds its solver too.
        Vec::from_iter(models.files(&self.out)).into_iter().rev().try_for_each(|(path, model)| {
            self.lock(&path).and_then(|()| checkpoint::save(&path, model))
        })
    }
}
