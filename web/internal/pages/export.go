package pages

import (
	"context"
	"fmt"
	"strings"

	"fixlab/viz"
	"fixlab/web/internal/session"
)

// A File is an export for the page to save, or the reason why there is none.
type File struct {
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Text  string `json:"text"`
	Fault string `json:"fault"`
}

var extensions = map[string]string{"latex": "tex", "svg": "svg", "dot": "dot"}

// Export writes the picture on show, or a figure beside it.
func Export(ctx context.Context, s *session.Session, format string, figure int) (file File) {
	file = File{Kind: "exported", Fault: "There is no picture to export. Run a program first."}
	if !s.HasPicture() {
		return file
	}
	file.Fault = "Not exported: fixlab has a bug here. Please report this link." // it stays if drawing panics
	defer s.Contain()
	var (
		text strings.Builder
		err  error
	)
	limit := s.Draw(ctx, true, func(scene viz.Scene) { err = scene.Export(&text, format, figure) })
	if limit != "" {
		file.Fault = "Not exported: it could not be drawn within " + limit + "."
		return file
	}
	if err != nil {
		file.Fault = "Not exported: " + err.Error() + "."
		return file
	}
	name := fmt.Sprintf("%s-%s-step-%d", s.Program.System, s.Program.View.Name, s.Step())
	if figure > 0 {
		name += fmt.Sprintf("-figure-%d", figure)
	}
	return File{Kind: "exported", Name: name + "." + extensions[format], Text: text.String()}
}
