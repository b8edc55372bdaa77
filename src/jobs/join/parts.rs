//! Checks that some reports are all the shards of one job.

use std::path::PathBuf;

use crate::Error;
use crate::jobs::shard::Shard;
use crate::name::Name;

/// Fails if a shard is missing or doubled, or if two reports differ in a key that one job's shards
/// share.
pub(in crate::jobs) fn in_order<Report>(
    paths: &[PathBuf],
    read: impl Fn(&PathBuf) -> Result<(Shard, Report), Error>,
    differing_key: fn(&Report, &Report) -> Option<&'static str>,
    remedy: &str,
) -> Result<Vec<(Shard, Report)>, Error> {
    let mut parts = paths
        .iter()
        .map(|path| Ok((read(path)?, path)))
        .collect::<Result<Vec<_>, Error>>()?;
    parts.sort_by_key(|((shard, _), _)| shard.parts());
    let ((first_shard, first), first_path) = parts
        .first()
        .ok_or_else(|| Error::new("no report is named", remedy))?;
    let count = first_shard.parts().1;
    for ((shard, report), path) in &parts {
        if let Some(key) =
            differing_key(first, report).or((shard.parts().1 != count).then_some("shard"))
        {
            let cause = format!(
                "is from another job than {}: they differ in `{key}`",
                first_path.shown()
            );
            return Err(Error::in_file(
                path,
                cause,
                "run every shard with the same command, from the same folder",
            ));
        }
    }
    if let Some([((shard, _), one), (_, other)]) =
        parts.windows(2).find(|pair| pair[0].0.0 == pair[1].0.0)
    {
        return Err(Error::in_file(
            other,
            format!("shard {shard} is doubled: it is also in {}", one.shown()),
            remedy,
        ));
    }
    let is_missing = |index: &u64| {
        parts
            .get(*index as usize - 1)
            .is_none_or(|((own, _), _)| own.parts().0 != *index)
    };
    match (1..=count).find(is_missing) {
        Some(index) => Err(Error::new(
            format!("shard {index}/{count} is missing"),
            remedy,
        )),
        None => Ok(parts.into_iter().map(|(part, _)| part).collect()),
    }
}
