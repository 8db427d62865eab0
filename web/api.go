package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"fixlab/core"
	"fixlab/core/trace"
)

// A runRequest is the body of POST /api/run. A limit that is left out has its
// default, and 0 or too large a value gives the most that the server allows.
type runRequest struct {
	Program    string            `json:"program"`
	Query      string            `json:"query"`
	System     string            `json:"system"`
	View       string            `json:"view"`
	Inputs     map[string]string `json:"inputs"`
	Depth      uint32            `json:"depth"`
	Steps      uint32            `json:"steps"`
	Iterations uint32            `json:"iterations"`
	Answers    uint32            `json:"answers"`
	Timeout    timeout           `json:"timeout"`
}

// A timeout is a number of seconds, or a string such as "500ms".
type timeout time.Duration

func (t *timeout) UnmarshalJSON(data []byte) error {
	text := string(data) + "s"
	if string(data) == "null" {
		return nil
	}
	_ = json.Unmarshal(data, &text) // a number leaves the seconds in place
	d, err := time.ParseDuration(text)
	*t = timeout(d)
	if err != nil || d < 0 {
		return errors.New(`"timeout" takes seconds, or a time such as "500ms"`)
	}
	return nil
}

func writeJSON(w io.Writer, v any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(v)
}

func reply(w http.ResponseWriter, code int, result core.Result) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.WriteHeader(code)
	_ = writeJSON(w, result) // it fails only once the caller has gone
}

// textStart is the place of a message about a whole text.
var textStart = trace.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}

// refuse answers a request that could not be run, in the shape of any other result.
func refuse(w http.ResponseWriter, code int, format string, args ...any) {
	reply(w, code, core.Result{
		Outcome: trace.Outcome{Status: trace.Faulty}, Answers: []string{},
		Diagnostics: []trace.Diagnostic{{Severity: trace.Error, Span: textStart, Message: fmt.Sprintf(format, args...)}},
	})
}

func (s *server) apiRun(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		refuse(w, http.StatusMethodNotAllowed, `Send a POST with a JSON body, such as {"program": "p(a).", "query": "p(X)"}.`)
		return
	}
	body := runRequest{Steps: uint32(s.Limits.Steps), Iterations: uint32(core.DefaultLimits().Iterations)}
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, s.messageBytes()))
	if err == nil {
		err = json.Unmarshal([]byte(core.Decode(data)), &body)
	}
	if _, tooLong := errors.AsType[*http.MaxBytesError](err); tooLong {
		refuse(w, http.StatusRequestEntityTooLarge, "%s", s.refused(sizeLimit).sentence())
		return
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		err = fmt.Errorf("%q cannot be this %s", wrong.Field, wrong.Value)
	} else if ok {
		err = errors.New("it is not an object")
	}
	if err != nil {
		refuse(w, http.StatusBadRequest, "The request's JSON cannot be read: %v.", err)
		return
	}
	limits := s.Limits
	limits.Steps, limits.Time = within(int(body.Steps), s.MaxSteps), within(time.Duration(body.Timeout), limits.Time)
	limits.Iterations, limits.Answers = int(body.Iterations), int(body.Answers)
	result, refused := s.evaluate(r.Context(), core.Request{
		Program: body.Program, Query: body.Query, System: body.System, View: body.View, Depth: int(body.Depth),
		Inputs: body.Inputs, Limits: limits,
	})
	if refused != nil {
		w.Header().Set("Retry-After", "1")
		refuse(w, http.StatusServiceUnavailable, "%s", refused.sentence())
		return
	}
	reply(w, http.StatusOK, result)
}

// evaluate runs a request in turns. One that never gets a turn is at its time limit.
func (s *server) evaluate(ctx context.Context, request core.Request) (core.Result, *refusal) {
	late := trace.Outcome{Status: trace.Limited, Limit: "time"}
	result := core.Result{System: request.System, View: request.View, Outcome: late, Answers: []string{}, Diagnostics: []trace.Diagnostic{}}
	refused := s.paced(ctx, request.Limits.Time, textBytes(request.Program, request.Query, request.Inputs), func(ctx context.Context) {
		result = core.LoadContext(ctx, request).Evaluate(ctx)
	})
	if refused != nil && refused.limit == measuredLimit {
		return result, nil // it has the limit, and what was found before it
	}
	return result, refused
}
