package web

import (
	"io"
	"net/http"

	"fixlab/core"
	"fixlab/internal/digits"
)

// decode returns the text of a program file that the page has been asked to open.
func (s *server) decode(w http.ResponseWriter, r *http.Request) {
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, s.messageBytes()))
	text := core.Decode(data)
	if most := s.Limits.ProgramBytes; err != nil || most > 0 && len(text) > most {
		http.Error(w, "The file was not opened: the limit on program text is "+digits.Grouped(most)+" bytes.", http.StatusRequestEntityTooLarge)
		return
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, text) // it fails only once the caller has gone
}
