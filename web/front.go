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
		recorded := &recorder{ResponseWriter: w, code: http.StatusOK, base: s.base}
		// A proxy may pass the base path on, or strip it.
		if s.underBase(r.URL.Path) {
			r.URL.Path, r.URL.RawPath = cmp.Or(r.URL.Path[len(s.base):], "/"), ""
		} else if s.underBase(path.Clean(r.URL.Path)) {
			recorded.base = "" // the router redirects to the clean path, which has the base already
		}
		policy := fixed + "; style-src 'self' 'nonce-" + nonce + "'"
		if r.URL.Path != "/embed" {
			policy += "; frame-ancestors 'none'"
		}
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin") // an address can hold a program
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

// underBase reports whether there is a base path, and a path starts with it.
func (s *server) underBase(path string) bool {
	return s.base != "" && strings.HasPrefix(path+"/", s.base+"/")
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

// A recorder notes the status of a response, and puts its redirect under the base path.
type recorder struct {
	http.ResponseWriter
	code int
	base string
	// rebased drops the body of a redirect, which would link to the old address.
	rebased bool
}

func (r *recorder) WriteHeader(code int) {
	r.code = code
	if to := r.Header().Get("Location"); r.base != "" && strings.HasPrefix(to, "/") {
		r.Header().Set("Location", r.base+to)
		r.rebased = true
	}
	r.ResponseWriter.WriteHeader(code)
}

// Write gives up on a reader that has stopped reading.
func (r *recorder) Write(data []byte) (int, error) {
	if r.code == http.StatusSwitchingProtocols {
		return 0, http.ErrHijacked
	}
	if r.rebased {
		return len(data), nil
	}
	_ = http.NewResponseController(r.ResponseWriter).SetWriteDeadline(time.Now().Add(readTimeout))
	return r.ResponseWriter.Write(data)
}

func (r *recorder) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	r.code = http.StatusSwitchingProtocols
	return http.NewResponseController(r.ResponseWriter).Hijack()
}
