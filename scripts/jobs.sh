#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Prints how many compilers may run at once: one for each core, if there is memory for it.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

# In bytes: what is free, the limit on a process, and those of the container or control group.
limits() {
	local size group
	echo $(($(awk '$1 == "MemAvailable:" { print $2 }' /proc/meminfo) * 1024))
	size=$(ulimit -v)
	[ "$size" = unlimited ] || echo $((size * 1024))
	while IFS=: read -r _ _ group; do
		cat /sys/fs/cgroup{,"$group"}/memory.max \
			/sys/fs/cgroup/memory{,"$group"}/memory.limit_in_bytes 2>/dev/null || true
	done </proc/self/cgroup
}

jobs=$(nproc)
for limit in $(limits); do
	[[ $limit = max ]] || ((limit / job_memory >= jobs)) || jobs=$((limit / job_memory))
done
echo $((jobs > 0 ? jobs : 1))
