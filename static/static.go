// Package static serves the built scripts, styles and fonts, which are embedded from dist.
//
// `npm run build` makes dist from src and css.
package static

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"
)

//go:embed dist
var dist embed.FS

// types takes the place of the machine's own table of media types, which on Windows can be wrong for scripts.
var types = map[string]string{
	".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".txt": "text/plain; charset=utf-8",
	".svg": "image/svg+xml", ".woff2": "font/woff2",
}

// Assets is the handler of a route that ends in {version}/{file...}.
type Assets struct {
	version string
	files   map[string]asset
}

type asset struct {
	data   []byte
	zipped func() []byte
}

// New returns the assets.
func New() *Assets {
	a := &Assets{files: map[string]asset{}}
	hash := sha256.New()
	// Neither walking nor reading can fail on an embedded folder.
	_ = fs.WalkDir(dist, "dist", func(name string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() {
			data, _ := dist.ReadFile(name)
			hash.Write(data)
			a.files[strings.TrimPrefix(name, "dist/")] = asset{data, sync.OnceValue(func() []byte { return zip(data) })}
		}
		return nil
	})
	a.version = hex.EncodeToString(hash.Sum(nil)[:6])
	return a
}

func zip(data []byte) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write(data) // writing to a buffer cannot fail
	_ = w.Close()
	return b.Bytes()
}

// Version changes whenever a file does, so an address that holds it can be cached for ever.
func (a *Assets) Version() string { return a.version }

func (a *Assets) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	file, ok := a.files[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	h := w.Header()
	h.Set("Content-Type", types[path.Ext(name)])
	h.Set("Vary", "Accept-Encoding")
	h.Set("Cache-Control", "no-cache")
	if r.PathValue("version") == a.version {
		h.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	data := file.data
	if path.Ext(name) != ".woff2" && strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		h.Set("Content-Encoding", "gzip")
		data = file.zipped()
	}
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
}
