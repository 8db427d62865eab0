// Package e2e tries the installed program as its users would, mostly in Chromium.
//
// Starting things is what these tests cost, so they share all they can: the program is
// installed once, and there is one browser. Tests that ask for the same flags share
// a server, and with it the browser's cache of its scripts. They run one at a time.
package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// timeout is how long anything may take before a test gives up. It measures nothing.
const timeout = 45 * time.Second

var (
	scratch string
	// atExit ends what the tests share.
	atExit []func()
)

func TestMain(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "fixlab-e2e")
	if err != nil {
		panic(err)
	}
	code := m.Run()
	for _, end := range slices.Backward(atExit) {
		end()
	}
	_ = os.RemoveAll(scratch)
	os.Exit(code)
}

var install = sync.OnceValue(func() error {
	cmd := exec.Command("go", "install", "-ldflags=-s -w", "../cmd/fixlab") // it links sooner without debugging data
	cmd.Env = append(os.Environ(), "GOBIN="+scratch)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// installed returns the path of the program.
func installed(t testing.TB) string {
	t.Helper()
	if err := install(); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(scratch, "fixlab")
}

// A server is the installed program, serving from a folder that holds nothing else.
type server struct {
	*exec.Cmd
	address string // its host and port
	url     string
}

func (s *server) stop() {
	_ = s.Process.Kill()
	_ = s.Wait()
}

// start runs a command that serves, and waits for its address.
func start(t testing.TB, cmd *exec.Cmd) *server {
	t.Helper()
	cmd.Dir = scratch
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	s := &server{Cmd: cmd}
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		s.stop()
		t.Fatal("the server printed no address:", err)
	}
	s.address = regexp.MustCompile(`127\S+`).FindString(line)
	s.url = "http://" + s.address
	return s
}

func startWithFlags(t testing.TB, flags []string) *server {
	t.Helper()
	return start(t, exec.Command(installed(t), append([]string{"--addr", "127.0.0.1:0"}, flags...)...))
}

// shared holds the servers of serve, by their flags.
var shared = map[string]*server{}

// serve returns the server with these flags, which other tests use too.
func serve(t testing.TB, flags ...string) *server {
	t.Helper()
	key := strings.Join(flags, " ")
	if shared[key] == nil {
		shared[key] = startWithFlags(t, flags)
		atExit = append(atExit, shared[key].stop)
	}
	return shared[key]
}

// serveAlone starts a server that the test may stop.
func serveAlone(t testing.TB, flags ...string) *server {
	t.Helper()
	s := startWithFlags(t, flags)
	t.Cleanup(s.stop)
	return s
}

// startDaemon starts a server that is set up by its environment, as a service would be. Read its log once it has ended.
func startDaemon(t testing.TB, environment ...string) (s *server, log *bytes.Buffer) {
	t.Helper()
	log = &bytes.Buffer{}
	cmd := exec.Command(installed(t), "serve")
	cmd.Env = append([]string{"FIXLAB_ADDR=127.0.0.1:0"}, environment...)
	cmd.Stderr = log
	s = start(t, cmd)
	t.Cleanup(s.stop)
	return s, log
}
