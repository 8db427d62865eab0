package e2e

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"fixlab/internal/judge"
)

// A reply is any message from a socket.
type reply struct {
	Kind, Room, Code, Invitation string
	ID, Step, Last               int
	Running                      bool
}

func awaitReply(conn *websocket.Conn, wanted func(reply) bool) (r reply, err error) {
	for err == nil && (r.Kind == "" || !wanted(r)) {
		r = reply{}
		_ = conn.SetReadDeadline(time.Now().Add(timeout))
		err = conn.ReadJSON(&r)
	}
	return r, err
}

type object = map[string]any

// startNginx runs the manual's set-up in front of a server, and returns the folder of its logs and how to trust it.
func startNginx(t *testing.T, public, plain, upstream string) (logs string, trust *tls.Config) {
	nginx := judge.Need(t, "nginx", "/usr/sbin/nginx")
	dir := t.TempDir()
	manual, _ := os.ReadFile("../docs/deployment.md")
	_, setUp, _ := strings.Cut(string(manual), "```nginx\n")
	setUp, _, _ = strings.Cut(setUp, "```")
	setUp = strings.NewReplacer("127.0.0.1:8080", upstream, "listen 443", "listen "+public, "listen 80", "listen "+plain, "logic.example.edu", "127.0.0.1",
		"/etc/ssl/fixlab", dir, "/var/log/nginx", dir).Replace(setUp)
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		setUp += fmt.Sprintf("%s_temp_path %s/%[1]s;\n", kind, dir)
	}
	// This server is started only for its self-signed certificate for 127.0.0.1.
	selfSigned := httptest.NewTLSServer(nil)
	selfSigned.Close()
	key, _ := x509.MarshalPKCS8PrivateKey(selfSigned.TLS.Certificates[0].PrivateKey)
	for name, data := range map[string][]byte{
		"cert.pem":   pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: selfSigned.Certificate().Raw}),
		"key.pem":    pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}),
		"nginx.conf": []byte("daemon off; master_process off; pid nginx.pid; error_log main.log info; events {}\nhttp {\naccess_log default.log;\n" + setUp + "}"),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command(nginx, "-p", dir, "-c", "nginx.conf", "-e", "stderr")
	cmd.Stderr = t.Output()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	deadline := time.Now().Add(timeout)
	for {
		conn, err := net.Dial("tcp", public)
		if err == nil {
			conn.Close()
			return dir, selfSigned.Client().Transport.(*http.Transport).TLSClientConfig
		}
		if time.Now().After(deadline) {
			t.Fatal(err)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// reserve holds a free port until it is closed.
func reserve(t *testing.T) net.Listener {
	spare, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return spare
}

func TestTheNginxSetUpInTheManual(t *testing.T) {
	secure, plain := reserve(t), reserve(t)
	host := secure.Addr().String()
	base := "https://" + host + "/fixlab"
	server, serverLog := startDaemon(t, "FIXLAB_PUBLIC_URL="+base, "FIXLAB_LOG_LEVEL=debug")
	secure.Close()
	plain.Close()
	proxyLogs, trust := startNginx(t, host, plain.Addr().String(), server.address)

	client := &http.Client{Transport: &http.Transport{TLSClientConfig: trust}}
	referer := base + "/play?program=confidential."
	get := func(address string, code int) (body string, zipped bool, caching string) {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
		request.Header.Set("Referer", referer)
		response, err := client.Do(request)
		if err != nil || response.StatusCode != code {
			t.Fatal(address, err, response)
		}
		defer response.Body.Close()
		data, _ := io.ReadAll(response.Body)
		return string(data), response.Uncompressed, response.Header.Get("Cache-Control")
	}
	get(base, 200)
	get(base+"/metrics", 404)
	page, _, _ := get(base+"/play?program=confidential."+strings.Repeat("+", 20_000), 200)
	script := regexp.MustCompile(`/fixlab/static/\w+/explorer.js`).FindString(page)
	if _, zipped, caching := get("https://"+host+script, 200); !zipped || !strings.Contains(caching, "immutable") {
		t.Errorf("%s is not compressed and cacheable: %q", script, caching)
	}

	dial := func(messages ...object) *websocket.Conn {
		conn, response, err := (&websocket.Dialer{TLSClientConfig: trust}).Dial("wss://"+host+"/fixlab/ws", http.Header{"Origin": {"https://" + host}})
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		t.Cleanup(func() { conn.Close() })
		for _, m := range messages {
			_ = conn.WriteJSON(m)
		}
		return conn
	}
	secret := strings.Repeat("c0", 32)
	presenter := dial(object{"do": "open", "state": object{"program": "confidential.", "step": 1}}, object{"do": "present", "secret": secret})
	room, err := awaitReply(presenter, func(r reply) bool { return r.Kind == "room" })
	if err != nil || !strings.Contains(room.Invitation, base+"/join/"+room.Code) {
		t.Fatal(err, room)
	}
	referer = base + "/join/" + room.Code
	for _, path := range []string{"/fixlab/join/", "/fixlab/join?code=", "/fixlab//join/", "//fixlab/join/", "/fixlab/play/../join/"} {
		get("https://"+host+path+room.Code, 200)
	}
	for _, mistyped := range []string{"/fixlab/Join/", "/fixlab/", "/join/"} {
		get("https://"+host+mistyped+room.Code, 404)
	}
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	get("http://"+plain.Addr().String()+"/fixlab/join/"+room.Code, 301)
	follower := dial(object{"do": "follow", "code": room.Code})
	if _, err := awaitReply(follower, func(r reply) bool { return r.Step == 1 }); err != nil {
		t.Fatal(err)
	}

	_ = server.Process.Signal(syscall.SIGTERM)
	if _, err := awaitReply(follower, func(reply) bool { return false }); !websocket.IsCloseError(err, websocket.CloseServiceRestart) {
		t.Error("at shutdown:", err)
	}
	if err := server.Wait(); err != nil {
		t.Error(err)
	}
	for line := range strings.Lines(serverLog.String()) {
		if !json.Valid([]byte(line)) {
			t.Error("in the log:", line)
		}
	}
	get(base+"/join/"+room.Code, 502)
	get(base+"/metrics", 404) // nginx has logged a request by the time that it answers the next
	var proxied []byte
	files, _ := filepath.Glob(filepath.Join(proxyLogs, "*.log"))
	for _, file := range files {
		data, _ := os.ReadFile(file)
		proxied = append(proxied, data...)
	}
	private := regexp.MustCompile("(?i)confidential|" + secret + "|" + strings.ReplaceAll(room.Code, "-", "-?"))
	for _, log := range []string{serverLog.String(), string(proxied)} {
		if !strings.Contains(log, "/play") || !strings.Contains(log, "/join") || private.MatchString(log) {
			t.Errorf("a log misses a request, or tells too much:\n%.4000s", log)
		}
	}
}

func TestTheExplorerWorksUnderABasePath(t *testing.T) {
	proxy := httptest.NewUnstartedServer(nil)
	base := "http://" + proxy.Listener.Addr().String() + "/a/b"
	server, _ := startDaemon(t, "FIXLAB_PUBLIC_URL="+base)
	// Unlike the manual's, this proxy strips the base path.
	proxy.Config.Handler = http.StripPrefix("/a/b", httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: server.address}))
	proxy.Start()
	t.Cleanup(proxy.Close)
	b := open(t, base+"/play?example=ancestors&step=1")
	b.click("[data-move=next]")
	b.wait(`location.href.startsWith("` + base + `/play#v2.")`)
	b.click("#present")
	b.see("#invitation", "/a/b/join")
	open(t, b.eval(`document.querySelector("#room-link").href`)).see(".counter", "step 2 of")
}
