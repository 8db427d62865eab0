package web

import (
	"context"
	"fmt"
	"strings"

	"fixlab/viz"
)

// An exported message holds a file for the page to save, or the reason why there is none.
type exported struct {
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Text  string `json:"text"`
	Fault string `json:"fault"`
}

var extensions = map[string]string{"latex": "tex", "svg": "svg", "dot": "dot"}

// export writes the picture on show, or a figure beside it.
func (s *session) export(ctx context.Context, format string, figure int) (file exported) {
	file = exported{Kind: "exported", Fault: "There is no picture to export. Run a program first."}
	if !s.hasPicture() {
		return file
	}
	file.Fault = "Not exported: fixlab has a bug here. Please report this link."
	defer s.contain()
	var (
		text strings.Builder
		err  error
	)
	limit := s.withScene(ctx, true, func(scene viz.Scene) { err = scene.Export(&text, format, figure) })
	if limit != "" {
		file.Fault = "Not exported: it could not be drawn within " + limit + "."
		return file
	}
	if err != nil {
		file.Fault = "Not exported: " + err.Error() + "."
		return file
	}
	name := fmt.Sprintf("%s-%s-step-%d", s.program.System, s.program.View.Name, s.step())
	if figure > 0 {
		name += fmt.Sprintf("-figure-%d", figure)
	}
	return exported{Kind: "exported", Name: name + "." + extensions[format], Text: text.String()}
}
