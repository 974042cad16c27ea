//! What the system lets this process have: address space, which `ulimit -v` limits, and memory,
//! which a container does.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, thread};

/// A limit on address space that is above this leaves room for every reservation in full.
const AMPLE: usize = 32 << 30;

/// The limit on address space, if it is low enough to matter. This allocates nothing.
// Every allocation asks, and a less optimised crate would make a slow copy of it.
#[inline(never)]
pub fn address_space() -> Option<usize> {
    static KNOWN: AtomicUsize = AtomicUsize::new(0);
    if KNOWN.load(Relaxed) == 0 {
        KNOWN.store(ask_address_space(), Relaxed);
    }
    Some(KNOWN.load(Relaxed)).filter(|&bytes| bytes < AMPLE)
}

#[cold]
fn ask_address_space() -> usize {
    // The limit on data counts every private mapping that can be written.
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it writes only to `limit`.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    });
    let least = limits[0].min(limits[1]).max(1);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if least < AMPLE {
        // SAFETY: it sets a number. Otherwise the C library reserves 64 MB for each thread.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    least
}

/// How much to reserve for something that could use `bytes`, but must leave room for others: at most
/// one `share`th of the address space that is left.
pub fn portion(bytes: usize, share: usize) -> usize {
    let Some(limit) = address_space() else { return bytes };
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let used = status.split("VmSize:").nth(1).and_then(|rest| rest.split_whitespace().next());
    let used = used.and_then(|kib| kib.parse::<usize>().ok()).map_or(limit / 4, |kib| kib << 10);
    bytes.min(limit.saturating_sub(used) / share)
}

/// How many threads to work with: one for each processor, as far as there is room for their stacks.
pub fn workers() -> usize {
    const STACK: usize = 2 << 20;
    let processors = thread::available_parallelism().map_or(1, usize::from);
    (portion(processors * STACK, 16) / STACK).max(1)
}

/// The memory limit of the container that this process is in, if there is one.
pub fn container_memory() -> Option<usize> {
    least_group_limit(|path| fs::read_to_string(path).ok())
}

/// The least limit of the process's control groups and those above them, in either version.
fn least_group_limit(read: impl Fn(&Path) -> Option<String>) -> Option<usize> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        let texts = groups.filter_map(|group| read(&Path::new(root).join(group).join(file)));
        texts.filter_map(|text| text.trim().parse::<usize>().ok()).min()
    };
    read(Path::new("/proc/self/cgroup"))?.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<usize> {
        least_group_limit(|path| {
            files.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string())
        })
    }

    #[test]
    fn the_least_limit_on_the_way_to_the_root_holds() {
        let files = [
            ("/proc/self/cgroup", "0::/course/student/job\n"),
            ("/sys/fs/cgroup/course/student/job/memory.max", "max\n"),
            ("/sys/fs/cgroup/course/student/memory.max", "300\n"),
            ("/sys/fs/cgroup/course/memory.max", "900\n"),
        ];
        assert_eq!(limit(&files), Some(300));
        assert_eq!(limit(&files[..2]), None);
    }

    #[test]
    fn a_container_sees_its_own_group_as_the_root() {
        let new = [("/proc/self/cgroup", "0::/\n"), ("/sys/fs/cgroup/memory.max", "500\n")];
        let old = [
            ("/proc/self/cgroup", "5:cpu,cpuacct:/box/1\n4:memory:/box/1\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
        ];
        assert_eq!([limit(&new), limit(&old), limit(&[])], [Some(500), Some(700), None]);
    }
}
