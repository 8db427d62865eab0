package main

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestAServerKeepsWithinItsControlGroup(t *testing.T) {
	service := fstest.MapFS{
		"proc/self/cgroup": {Data: []byte("0::/system.slice/fixlab.service\n")},
		"sys/fs/cgroup/system.slice/fixlab.service/memory.max": {Data: []byte("max\n")},
		"sys/fs/cgroup/system.slice/memory.max":                {Data: []byte("500000000\n")},
		"sys/fs/cgroup/memory.max":                             {Data: []byte("900000000\n")},
	}
	for _, c := range []struct {
		total, want int64
		root        fstest.MapFS
	}{
		{400 << 20, 856 << 20, nil},
		{0, math.MaxInt64, nil},
		{400 << 20, 425_000_000, service},
		{0, 425_000_000, service},
		{2 << 20, 259 << 20, service},
	} {
		if got := serverMemory(c.total, c.root); got != c.want {
			t.Errorf("with a total of %d: %d, want %d", c.total, got, c.want)
		}
	}
}
