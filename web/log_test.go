package web

import (
	"log/slog"
	"strings"
	"sync"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"
)

// A logBook holds what has been logged, at every level.
type logBook struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *logBook) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *logBook) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

func captureLog(t *testing.T) *logBook {
	log, before := &logBook{}, slog.Default()
	slog.SetDefault(slog.New(slog.NewJSONHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug})))
	t.Cleanup(func() { slog.SetDefault(before) })
	return log
}

// permitting returns the options of a NATS whose one user has the given permissions.
func permitting(permissions *natsserver.Permissions) *natsserver.Options {
	return &natsserver.Options{
		Host: "127.0.0.1", Port: natsserver.RANDOM_PORT, NoLog: true, NoSigs: true, NoAuthUser: "fixlab",
		Users: []*natsserver.User{{Username: "fixlab", Password: "unused", Permissions: permissions}},
	}
}

func TestARefusalByNATSShowsAndTellsNoCode(t *testing.T) {
	log := captureLog(t)
	none := &natsserver.SubjectPermission{Deny: []string{"fixlab.>"}}
	var (
		brokers   []*natsserver.Server
		followers []*client
		code      string
	)
	for _, permissions := range []*natsserver.Permissions{{Publish: none}, {Subscribe: none}} {
		broker := startNATSWith(t, permitting(permissions))
		shared := func(c *Config) { c.NATS = broker.ClientURL() }
		here, there := start(t, shared), start(t, shared)
		_, code = presenting(t, here, 1)
		eventually(t, "both are connected", func() bool { return strings.Count(log.String(), `"connected":true`) == 2*len(brokers)+2 })
		following(t, here, code).roomIs("cut-off")
		if _, metrics := fetch(t, "GET", here.URL+"/metrics", ""); !strings.Contains(metrics, "fixlab_nats_cut_off 1\n") {
			t.Error(metrics)
		}
		follower := following(t, there, code)
		eventually(t, "the other server is refused too", func() bool {
			_, cutOff := inside(there).hub.Status()
			return cutOff
		})
		brokers, followers = append(brokers, broker), append(followers, follower)
	}
	for _, broker := range brokers {
		if err := broker.ReloadOptions(permitting(nil)); err != nil {
			t.Fatal(err)
		}
	}
	for _, follower := range followers {
		follower.await(func(h heard) bool { return h.Room == "live" && h.Step == 1 })
	}
	text := log.String()
	if !strings.Contains(text, "permissions violation") || strings.Contains(text, code) || strings.Contains(text, strings.ReplaceAll(code, "-", "")) {
		t.Error(text)
	}
}
