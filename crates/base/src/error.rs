//! The library's one error type.

use std::{fmt, path::Path};

/// The result of a call that can be given bad input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option or argument is out of range.
    Argument,
    /// A problem file or a scene's description is malformed.
    Problem,
    /// A level is malformed, or does not fit its problem.
    Level,
    /// A model file is damaged, or cannot be run.
    Model,
    /// An ONNX file was loaded as a generator, but is none. It may load as a
    /// `Policy`.
    NotAGenerator,
    /// A checkpoint is damaged, or belongs to another run.
    Checkpoint,
    /// The operating system refused a file or a thread.
    Io,
    /// ONNX Runtime, or the backend asked of it, is missing or has failed.
    Runtime,
    /// A fault in the library.
    Internal,
    /// What was asked for is not there: not yet, or not in this build.
    Unavailable,
}

/// A failure, with a message that names the place, the cause and the cure.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    #[doc(hidden)]
    pub fn argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Argument, message)
    }

    #[doc(hidden)]
    pub fn model(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Model, message)
    }

    #[doc(hidden)]
    pub fn runtime(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Runtime, message)
    }

    /// What a caught panic becomes.
    #[doc(hidden)]
    pub fn from_panic(payload: &(dyn std::any::Any + Send)) -> Self {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Self::new(ErrorKind::Internal, format!("a fault in Levelsmith: {cause}. Please report it."))
    }

    #[doc(hidden)]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self { kind: self.kind, message: format!("{place}: {}", self.message) }
    }

    /// For an error in a line that was read by itself.
    #[doc(hidden)]
    pub fn on_line(self, number: usize) -> Self {
        Self { message: self.message.replacen("line 1,", &format!("line {number},"), 1), ..self }
    }

    /// Without the line and column, for text that the user never saw.
    #[doc(hidden)]
    pub fn placeless(self) -> Self {
        match self.message.split_once(": ") {
            Some((place, cause)) if place.starts_with("line ") => Self::new(self.kind, cause),
            _ => self,
        }
    }

    /// The same error, naming the file that the bad input came from.
    #[must_use]
    pub fn in_file(self, path: impl AsRef<Path>) -> Self {
        self.at(path.as_ref().display())
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A user's text as it appears in a message: quoted, escaped and short.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 48;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The cure for a name that is not one of `known`.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let name: String = name.chars().take(100).flat_map(char::to_lowercase).collect();
    let distances = known.iter().map(|other| (strsim::osa_distance(&name, other), other));
    match distances.min() {
        Some((distance, nearest)) if distance <= nearest.len().div_ceil(3) => {
            format!("Did you mean {}?", quoted(nearest))
        }
        Some(_) => format!("Use one of: {}.", known.join(", ")),
        None => "None is defined.".to_owned(),
    }
}

/// The place of `name` among `known`, or a message. `what` says what they are names of.
pub fn find<'a>(
    what: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, String> {
    let lack =
        || format!("there is no {what} {}. {}", quoted(name), suggestion(name, known.clone()));
    known.clone().position(|other| other == name).ok_or_else(lack)
}
