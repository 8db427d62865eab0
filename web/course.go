package web

import (
	"context"
	"encoding/json"
	"io/fs"
	"net/http"
	"path"
	"slices"
	"strings"

	"fixlab/content"
	"fixlab/core"
	"fixlab/docs"
)

// readLibrary returns fixlab's own documents, behind a teacher's if there are any.
func readLibrary(own fs.FS) (*content.Library, error) {
	library, err := content.BuiltIn()
	if err != nil {
		return nil, err
	}
	manual, err := content.Read(docs.Pages)
	if err != nil {
		return nil, err
	}
	library.Reference = slices.Concat(manual.Lessons, library.Reference)
	if own == nil {
		return library, nil
	}
	teachers, err := content.Read(own)
	return teachers.Over(library), err
}

func (s *server) lessons(w http.ResponseWriter, r *http.Request) {
	page(w, r, http.StatusOK, s.lessonsPage())
}

func (s *server) lesson(w http.ResponseWriter, r *http.Request) {
	lesson := s.library.Lessons.Find(r.PathValue("name"))
	if lesson == nil {
		s.notFound(w, r)
		return
	}
	around := slices.Concat(content.Shelf{nil}, s.library.Lessons, content.Shelf{nil})
	i := slices.Index(around, lesson)
	page(w, r, http.StatusOK, s.lessonPage(around[i-1], lesson, around[i+1]))
}

func (s *server) reference(w http.ResponseWriter, r *http.Request) {
	page(w, r, http.StatusOK, s.referencePage())
}

// parts returns the lessons in runs that share a part.
func parts(lessons content.Shelf) (all []content.Shelf) {
	for i, lesson := range lessons {
		if i == 0 || lesson.Part != lessons[i-1].Part {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], lesson)
	}
	return all
}

// progressKey is what the browser saves an exercise under.
func progressKey(lesson *content.Document, e *content.Exercise) string {
	return lesson.Name + "/" + e.ID
}

func progressKeys(lesson *content.Document) (keys []string) {
	for _, e := range lesson.Exercises() {
		keys = append(keys, progressKey(lesson, e))
	}
	return keys
}

// image serves a picture from a teacher's folder, and nothing else that lies there.
func (s *server) image(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	pictures := []string{".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg"}
	if s.Content == nil || !fs.ValidPath(name) || !slices.Contains(pictures, strings.ToLower(path.Ext(name))) {
		s.notFound(w, r)
		return
	}
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox")
	http.ServeFileFS(w, r, s.Content, "images/"+name)
}

// attemptBytes bounds the body of a request to judge.
const attemptBytes = 128 << 10

// judge judges an attempt at an exercise. The server keeps nothing of it.
func (s *server) judge(w http.ResponseWriter, r *http.Request) {
	var exercises []*content.Exercise
	if lesson := s.library.Lessons.Find(r.PathValue("name")); lesson != nil {
		exercises = lesson.Exercises()
	}
	i := slices.IndexFunc(exercises, func(e *content.Exercise) bool { return e.ID == r.PathValue("id") })
	var (
		body     struct{ Attempt string }
		feedback core.Feedback
	)
	code := http.StatusOK
	if i < 0 {
		code, feedback.Message = http.StatusNotFound, "This exercise is no longer in the lesson. Reload the page."
	} else if json.NewDecoder(http.MaxBytesReader(w, r.Body, attemptBytes)).Decode(&body) != nil {
		code, feedback.Message = http.StatusBadRequest, "This could not be read, or is too long to judge."
	} else if refused := s.paced(r.Context(), s.Limits.Time, int64(len(body.Attempt)), func(ctx context.Context) {
		feedback = exercises[i].Judge(ctx, s.Limits, core.Decode([]byte(body.Attempt)))
	}); refused != nil {
		code, feedback = http.StatusServiceUnavailable, core.Feedback{Message: refused.sentence() + " Try again in a moment."}
	} else if !feedback.Right && feedback.Message == "" {
		code, feedback.Message = http.StatusServiceUnavailable, "The server is too busy to judge this. Try again in a moment."
	}
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.WriteHeader(code)
	_ = writeJSON(w, feedback) // it fails only once the caller has gone
}
