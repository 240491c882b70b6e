//! The memory that Linux's control groups allow. A process is held to the limit of its group and of every one above.

use alloc::vec::Vec;

/// Where one version of control groups keeps its limits.
struct Hierarchy {
    mount_point: &'static [u8],
    limit_file: &'static [u8],
}

const VERSION_1: Hierarchy = Hierarchy { mount_point: b"/sys/fs/cgroup/memory", limit_file: b"/memory.limit_in_bytes" };
const VERSION_2: Hierarchy = Hierarchy { mount_point: b"/sys/fs/cgroup", limit_file: b"/memory.max" };

/// The least limit that applies, given a way to read a file by its path.
pub fn memory_limit(read: impl Fn(&[u8]) -> Option<Vec<u8>>) -> Option<u64> {
    // Each line is `number:controllers:group`. The line of version 2 names no controller.
    let memberships = read(b"/proc/self/cgroup").unwrap_or_default();
    let mut group_1: &[u8] = b"";
    let mut group_2: &[u8] = b"";
    for line in memberships.split(|&byte| byte == b'\n') {
        let mut fields = line.splitn(3, |&byte| byte == b':').skip(1);
        let Some(controllers) = fields.next() else { continue };
        let Some(group) = fields.next() else { continue };
        if controllers.is_empty() {
            group_2 = group;
        } else if controllers.split(|&byte| byte == b',').any(|name| name == b"memory") {
            group_1 = group;
        }
    }
    least_limit(&VERSION_1, group_1, &read).or_else(|| least_limit(&VERSION_2, group_2, &read))
}

/// Walks up from a group. Folders may be missing on the way, since a container often mounts its own group as the root.
fn least_limit(hierarchy: &Hierarchy, mut group: &[u8], read: &impl Fn(&[u8]) -> Option<Vec<u8>>) -> Option<u64> {
    let mut least: Option<u64> = None;
    loop {
        let path = [hierarchy.mount_point, group, hierarchy.limit_file].concat();
        if let Some(limit) = read(&path).and_then(|text| parse_limit(&text)) {
            least = Some(least.map_or(limit, |earlier| earlier.min(limit)));
        }
        let Some(slash) = group.iter().rposition(|&byte| byte == b'/') else { return least };
        group = &group[..slash];
    }
}

/// A group without a limit has `max`, or else a huge number.
fn parse_limit(text: &[u8]) -> Option<u64> {
    str::from_utf8(text.trim_ascii()).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_with(files: &[(&str, &str)]) -> Option<u64> {
        memory_limit(|path| {
            let (_, text) = files.iter().find(|(name, _)| name.as_bytes() == path)?;
            Some(text.as_bytes().to_vec())
        })
    }

    #[test]
    fn the_least_limit_of_the_enclosing_groups_counts() {
        let version_2 = [
            ("/proc/self/cgroup", "0::/a/b:1/c\n"),
            ("/sys/fs/cgroup/a/b:1/c/memory.max", "max\n"),
            ("/sys/fs/cgroup/a/b:1/memory.max", "100\n"),
            ("/sys/fs/cgroup/a/memory.max", "200\n"),
        ];
        assert_eq!(limit_with(&version_2), Some(100));

        let version_1 = [
            ("/proc/self/cgroup", "5:pids:/other\n4:cpu,memory:/a/b\n0::/\n"),
            ("/sys/fs/cgroup/memory/a/b/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/sys/fs/cgroup/memory/a/memory.limit_in_bytes", "300\n"),
            ("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(limit_with(&version_1), Some(300));
    }

    #[test]
    fn a_group_that_is_mounted_as_the_root_is_found() {
        let limit = ("/sys/fs/cgroup/memory.max", "400\n");
        assert_eq!(limit_with(&[("/proc/self/cgroup", "0::/outer/name\n"), limit]), Some(400));
        assert_eq!(limit_with(&[limit]), Some(400));
        assert_eq!(limit_with(&[]), None);
    }
}
