//go:build linux

package e2e

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"fixlab/internal/judge"
)

type lineCounter int

func (c *lineCounter) Write(data []byte) (int, error) {
	*c += lineCounter(bytes.Count(data, []byte("\n")))
	return len(data), nil
}

// BenchmarkClosure times whole processes that print the closure of a chain. Each
// round runs them all in turn, and the best time of each is reported.
func BenchmarkClosure(b *testing.B) {
	const nodes = 1000
	binary := installed(b)
	program := "path(X,Y) :- edge(X,Y).\npath(X,Y) :- edge(X,Z), path(Z,Y).\n"
	for i := 1; i < nodes; i++ {
		program += fmt.Sprintf("edge(%d,%d).\n", i, i+1)
	}
	plain, tabled := filepath.Join(b.TempDir(), "chain.pl"), filepath.Join(b.TempDir(), "tabled.pl")
	for name, text := range map[string]string{plain: program, tabled: ":- table path/2.\n" + program} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	fixlab := func(system string) []string {
		return []string{binary, "run", plain, "--system", system, "--steps", "0", "--iterations", "0"}
	}
	runs := []*struct {
		name      string
		command   []string
		wall, cpu time.Duration
		kib       int64
	}{
		{name: "clingo", command: []string{judge.Need(b, "clingo"), "--text", plain}},
		{name: "swipl", command: []string{judge.Need(b, "swipl"), "-q", "-g", "forall((member(A, [edge(_,_), path(_,_)]), A), (write(A), nl))", "-t", "halt", tabled}},
		{name: "db", command: fixlab("db")},
		{name: "horn", command: fixlab("horn")},
	}
	for b.Loop() {
		for _, r := range runs {
			var lines lineCounter
			cmd := exec.Command(r.command[0], r.command[1:]...)
			began := time.Now()
			cmd.Stdout = &lines
			if err := cmd.Run(); err != nil || lines != nodes*(nodes-1)/2+nodes-1 {
				b.Fatalf("%s printed %d lines: %v", r.name, lines, err)
			}
			wall := time.Since(began)
			cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
			if r.wall == 0 {
				r.wall, r.cpu = wall, cpu
			}
			r.wall = min(r.wall, wall)
			r.cpu = min(r.cpu, cpu)
			r.kib = max(r.kib, cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		}
	}
	for _, r := range runs {
		b.Logf("%-6s %5.2f s, %5.2f s of CPU, %3d MiB", r.name, r.wall.Seconds(), r.cpu.Seconds(), r.kib>>10)
	}
	for _, r := range runs[2:] {
		b.ReportMetric(r.wall.Seconds()/runs[0].wall.Seconds(), r.name+"/clingo")
		b.ReportMetric(r.wall.Seconds()/runs[1].wall.Seconds(), r.name+"/swipl")
		b.ReportMetric(float64(r.kib)/1024, r.name+"-MiB")
	}
}
