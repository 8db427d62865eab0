package main

import (
	"errors"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fixlab": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits N ARGS... runs fixlab and wants that exit code.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			code := 0
			if failure, ok := errors.AsType[*exec.ExitError](ts.Exec("fixlab", args[1:]...)); ok {
				code = failure.ExitCode()
			}
			if strconv.Itoa(code) != args[0] {
				ts.Fatalf("exit code %d, want %s", code, args[0])
			}
		},
	}})
}
