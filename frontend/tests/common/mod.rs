//! What the tests of error messages share.

use kleene_frontend::{Error, Source};

/// Each program, above the errors that `judge` rejects it with.
pub fn reports(
    extension: &str,
    programs: &[&str],
    judge: impl Fn(&Source) -> Result<(), Error>,
) -> String {
    let report = |text: &&str| {
        let source = Source::new(format!("wrong.{extension}"), text);
        let Err(Error::Rejected(errors)) = judge(&source) else {
            panic!("{text} is accepted");
        };
        format!(
            "=== {text}\n{}",
            errors.iter().map(|error| error.render(&source, false)).collect::<String>()
        )
    };
    programs.iter().map(report).collect()
}
