package web

import (
	"bufio"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"github.com/a-h/templ"
)

// front does what all routes share: the base path, the headers, the log, and containing a panic.
func (s *server) front(mux *http.ServeMux) http.Handler {
	// These are the only style attributes that temml writes, for \prescript and \pmb.
	fixed := "default-src 'none'; script-src 'self'; connect-src 'self'; font-src 'self'; img-src 'self' data:; " +
		"base-uri 'none'; form-action 'self'; style-src-attr 'unsafe-hashes' " + hashed("text-align: left;") + " " + hashed("font-weight:bold")
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		nonce, began := rand.Text(), time.Now()
		r = r.Clone(templ.WithNonce(r.Context(), nonce))
		// A proxy may pass the base path on, or strip it.
		if rest, ok := strings.CutPrefix(r.URL.Path, s.base); ok && s.base != "" && (rest == "" || rest[0] == '/') {
			r.URL.Path, r.URL.RawPath = "/"+strings.TrimPrefix(rest, "/"), ""
		}
		policy := fixed + "; style-src 'self' 'nonce-" + nonce + "'"
		if r.URL.Path != "/embed" {
			policy += "; frame-ancestors 'none'"
		}
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin") // an address can hold a program
		recorded := &recorder{w, http.StatusOK}
		defer func() {
			if recover() != nil {
				s.logPanic(debug.Stack())
				refuse(recorded, http.StatusInternalServerError, "fixlab has a bug here. Please report this request.")
			}
			// The pattern is ours. The path and the query are the user's, and stay out.
			s.metrics.count(fmt.Sprintf(`fixlab_requests_total{route=%q,code="%d"}`, r.Pattern, recorded.code))
			slog.Debug("request", "route", r.Pattern, "code", recorded.code, "ms", time.Since(began).Milliseconds())
		}()
		mux.ServeHTTP(recorded, r)
	})
}

func hashed(style string) string {
	sum := sha256.Sum256([]byte(style))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// logPanic reports a bug. The value is left out, since it could quote a user's program.
func (s *server) logPanic(stack []byte) {
	s.metrics.count("fixlab_panics_total")
	slog.Error("a run panicked", "stack", string(stack))
}

// A recorder notes the status of a response.
type recorder struct {
	http.ResponseWriter
	code int
}

func (r *recorder) WriteHeader(code int) {
	r.code = code
	r.ResponseWriter.WriteHeader(code)
}

// Write gives up on a reader that has stopped reading.
func (r *recorder) Write(data []byte) (int, error) {
	if r.code == http.StatusSwitchingProtocols {
		return 0, http.ErrHijacked
	}
	_ = http.NewResponseController(r.ResponseWriter).SetWriteDeadline(time.Now().Add(readTimeout))
	return r.ResponseWriter.Write(data)
}

func (r *recorder) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	r.code = http.StatusSwitchingProtocols
	return http.NewResponseController(r.ResponseWriter).Hijack()
}
