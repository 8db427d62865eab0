package web

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/a-h/templ"

	"fixlab/web/internal/metrics"
)

// writeTimeout is how long a write waits for a reader that has stopped reading.
const writeTimeout = 65 * time.Second

// policy is the part of the content security policy that is the same for every request.
// The hashes are of the only style attributes that temml writes, for \prescript and \pmb.
var policy = "default-src 'none'; script-src 'self'; connect-src 'self'; font-src 'self'; img-src 'self' data:; " +
	"base-uri 'none'; form-action 'self'; style-src-attr 'unsafe-hashes' " + hashed("text-align: left;") + " " + hashed("font-weight:bold")

// A proxy stands before the routes, and does what they all share: the base path, the headers, the log, and containing a panic.
type proxy struct {
	routes  *http.ServeMux
	base    string // with no slash at its end
	metrics *metrics.Metrics
}

func (p *proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	began := time.Now()
	nonce := rand.Text()
	r = r.Clone(templ.WithNonce(r.Context(), nonce))
	out := &response{ResponseWriter: w, code: http.StatusOK, base: p.base}
	// A web server in front of this one may pass the base path on, or strip it.
	if p.underBase(r.URL.Path) {
		r.URL.Path = cmp.Or(r.URL.Path[len(p.base):], "/")
		r.URL.RawPath = ""
	} else if p.underBase(path.Clean(r.URL.Path)) {
		out.base = "" // the router redirects to the clean path, which has the base already
	}
	setHeaders(w.Header(), r.URL.Path, nonce)
	defer func() {
		if recover() != nil {
			p.metrics.LogPanic()
			refuse(out, http.StatusInternalServerError, "fixlab has a bug here. Please report this request.")
		}
		// Only the route's pattern is recorded. The path and the query are the user's.
		p.metrics.Count(fmt.Sprintf(`fixlab_requests_total{route=%q,code="%d"}`, r.Pattern, out.code))
		slog.Debug("request", "route", r.Pattern, "code", out.code, "ms", time.Since(began).Milliseconds())
	}()
	p.routes.ServeHTTP(out, r)
}

// underBase reports whether there is a base path, and a path starts with it.
func (p *proxy) underBase(path string) bool {
	return p.base != "" && strings.HasPrefix(path+"/", p.base+"/")
}

func setHeaders(h http.Header, path, nonce string) {
	full := policy + "; style-src 'self' 'nonce-" + nonce + "'"
	if path != "/embed" {
		full += "; frame-ancestors 'none'"
	}
	h.Set("Content-Security-Policy", full)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Referrer-Policy", "same-origin") // an address can hold a program
}

func hashed(style string) string {
	sum := sha256.Sum256([]byte(style))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// A response notes its status, and puts a redirect under the base path.
type response struct {
	http.ResponseWriter
	code int
	base string
	// rebased drops the body of a redirect, which would link to the old address.
	rebased bool
}

func (r *response) WriteHeader(code int) {
	r.code = code
	if to := r.Header().Get("Location"); r.base != "" && strings.HasPrefix(to, "/") {
		r.Header().Set("Location", r.base+to)
		r.rebased = true
	}
	r.ResponseWriter.WriteHeader(code)
}

func (r *response) Write(data []byte) (int, error) {
	if r.code == http.StatusSwitchingProtocols {
		return 0, http.ErrHijacked
	}
	if r.rebased {
		return len(data), nil
	}
	_ = http.NewResponseController(r.ResponseWriter).SetWriteDeadline(time.Now().Add(writeTimeout))
	return r.ResponseWriter.Write(data)
}

func (r *response) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	r.code = http.StatusSwitchingProtocols
	return http.NewResponseController(r.ResponseWriter).Hijack()
}
