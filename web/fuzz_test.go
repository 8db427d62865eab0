package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

func fuzzedSite(f *testing.F) *Site {
	config := DefaultConfig()
	config.Limits.Steps, config.MaxSteps, config.Limits.Time, config.Rate = 40, 80, 100*time.Millisecond, 0
	site, err := New(config)
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(site.Close)
	return site
}

func panics(site *Site) bool {
	reply := httptest.NewRecorder()
	site.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	return strings.Contains(reply.Body.String(), "\nfixlab_panics_total 1")
}

// FuzzMessages holds for any messages, one to a line: the server answers the next good one or closes the socket, and nothing panics.
func FuzzMessages(f *testing.F) {
	const open = `{"do":"open","state":{"program":"p(a). p(f(X)) :- p(X).","query":"p(X)","step":-7,"focus":3,"pane":"list","page":-1,"inputs":{"hand":""}}}`
	f.Add(open + "\n" + `{"do":"seek","step":99999999999}` + "\n" + `{"do":"show","drawer":{"pane":"detail","focus":-4}}`)
	f.Add(`{"do":"continue"}` + "\n" + open + "\n" + `{"do":"stop"}` + "\n" + `{"do":"move","to":"back-round"}` + "\n" + `{"do":"continue"}`)
	f.Add(`{"do":"check","state":{"program":"p(","view":"x","system":"db"}}` + "\n" + `{"do":"present"}` + "\n" + `{"do":"follow"}`)
	site := fuzzedSite(f)
	server := httptest.NewServer(site)
	f.Cleanup(server.Close)
	f.Fuzz(func(t *testing.T, lines string) {
		c := dial(t, server)
		const last = 1 << 40
		final, _ := json.Marshal(message{ID: last, Do: "open", State: state{Program: "p."}})
		for line := range strings.Lines(lines + "\n" + string(final)) {
			_ = c.conn.WriteMessage(websocket.TextMessage, []byte(line)) // the server may have closed it
		}
		_ = c.conn.SetReadDeadline(time.Now().Add(5 * time.Second))
		for reply := (frame{}); reply.ID != last; {
			if c.conn.ReadJSON(&reply) != nil {
				break
			}
		}
		if panics(site) {
			t.Fatal("a run panicked")
		}
	})
}

// FuzzLink holds for any link that is written by hand: a page comes back, with its editor.
func FuzzLink(f *testing.F) {
	f.Add("example=append&step=3&input.hand=on&input.choices=1.0")
	f.Add("program=p(X):-X>1;q.&query=p(Y)&view=guided&input.at=Y=2&depth=3&steps=0")
	site := fuzzedSite(f)
	f.Fuzz(func(t *testing.T, query string) {
		request, reply := httptest.NewRequest(http.MethodGet, "/play", nil), httptest.NewRecorder()
		request.URL.RawQuery = query
		site.ServeHTTP(reply, request)
		if !strings.Contains(reply.Body.String(), `id="program"`) || panics(site) {
			t.Errorf("%d %.200s", reply.Code, reply.Body)
		}
	})
}
