package main

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

const (
	// serverBytes is what the server takes besides its runs.
	serverBytes = 256 << 20
	// goPercent is the share of a control group's memory that is for Go. The rest is for the binary and the kernel's buffers.
	goPercent = 85
)

// serverMemory returns the bytes that a server may use, if its runs may count so many together. root is the file system.
func serverMemory(total int64, root fs.FS) int64 {
	most := int64(math.MaxInt64)
	if total > 0 {
		most = total*3/2 + serverBytes
	}
	if limit, found := cgroupMemory(root); found {
		most = min(most, limit/100*goPercent)
	}
	return most
}

// cgroupMemory returns the least limit of the process's control group and those
// above it. That is how systemd and containers bound memory on Linux.
func cgroupMemory(root fs.FS) (least int64, found bool) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // other systems have none
	for line := range strings.Lines(string(groups)) {
		group, unified := strings.CutPrefix(strings.TrimSpace(line), "0::/")
		if !unified {
			continue
		}
		for group = path.Clean("/" + group); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", group, "memory.max"))
			limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
			if err == nil && (!found || limit < least) {
				least, found = limit, true
			}
			if group == "/" {
				break
			}
		}
	}
	return least, found
}
