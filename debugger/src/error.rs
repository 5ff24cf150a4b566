//! Why a command is refused.

use aplm_host::probe::SetError;

/// Why a command cannot be done.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    /// A word names nothing of the kind that is wanted. The hint starts with its own punctuation.
    #[error("`{word}` is not {kind}{hint}")]
    #[allow(missing_docs, reason = "the message says what each is")]
    Unknown { word: String, kind: &'static str, hint: String },
    /// An expression is badly formed.
    #[error("cannot read `{text}`: {why}")]
    #[allow(missing_docs, reason = "the message says what each is")]
    Syntax { text: String, why: String },
    /// An expression cannot be worked out at this cycle.
    #[error("`{0}` has no {1} here")]
    NoValue(String, &'static str),
    /// A variable cannot be changed.
    #[error("cannot set {0}: {1}")]
    Set(String, SetError),
    /// The job or the ROM cannot be read again.
    #[error(transparent)]
    Load(#[from] aplm_host::Error),
    /// The command makes no sense as things stand.
    #[error("{0}")]
    Refused(String),
}

pub type Outcome<T> = Result<T, CommandError>;

pub fn refuse<T>(why: impl Into<String>) -> Outcome<T> {
    Err(CommandError::Refused(why.into()))
}

/// "; did you mean `x`?", if one of `known` is like `word`.
pub fn did_you_mean<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    let most = (word.chars().count() / 3).max(1);
    let distance = |other: &S| strsim::damerau_levenshtein(&word.to_lowercase(), &other.as_ref().to_lowercase());
    let nearest = known.into_iter().min_by_key(distance).filter(|nearest| distance(nearest) <= most)?;
    Some(format!("; did you mean `{}`?", nearest.as_ref()))
}

pub fn unknown<S: AsRef<str>>(word: &str, kind: &'static str, known: impl IntoIterator<Item = S>) -> CommandError {
    CommandError::Unknown { word: word.into(), kind, hint: did_you_mean(word, known).unwrap_or_default() }
}
