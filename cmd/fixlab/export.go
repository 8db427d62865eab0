package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/stepper"
	"fixlab/viz"
)

// drawingTime is how far beyond the time limit drawing may go, so that a run which that limit stops still has its picture.
const drawingTime = 750 * time.Millisecond

// An export is what the flags of fixlab export ask for.
type export struct {
	request      core.Request
	format       string
	step, figure int
}

func exportCommand() *cobra.Command {
	e := &export{request: core.Request{Limits: core.DefaultLimits()}}
	cmd := &cobra.Command{
		Use:   "export FILE --format latex|svg|dot",
		Short: "Write a view's picture as LaTeX, SVG or DOT",
		Long: "Write a view's picture at one step to standard output, for the first query. FILE may be - for standard input.\n" +
			"Exit codes: 0 the step was reached, 1 an error in the program, 2 wrong usage, 3 stopped at a limit before it.",
		Example: `  fixlab export family.pl --query 'anc(ann, X)' --view sld --step 5 --format svg > tree.svg`,
		Args:    oneFile,
		RunE:    e.run,
	}
	cmd.Flags().StringVar(&e.format, "format", "", "latex, svg or dot")
	cmd.Flags().IntVar(&e.step, "step", stepper.End, "the step to show; -1 is the last")
	cmd.Flags().Var(number(&e.figure), "figure", "a figure beside the picture, such as a plot, from 1; 0 is the picture")
	requestFlags(cmd.Flags(), &e.request)
	return cmd
}

func (e *export) run(cmd *cobra.Command, args []string) error {
	if !slices.Contains([]string{"latex", "svg", "dot"}, e.format) {
		return errors.New("give --format latex, svg or dot")
	}
	if e.step < stepper.End {
		return errors.New("give --step a number from 0, or -1 for the last")
	}
	drawing := context.WithoutCancel(cmd.Context()) // an interrupted run still has its picture so far
	if limit := e.request.Limits.Time; limit > 0 {
		running, stopRun := context.WithTimeout(cmd.Context(), limit)
		defer stopRun()
		cmd.SetContext(running)
		var stopDrawing func()
		drawing, stopDrawing = context.WithTimeout(drawing, limit+drawingTime)
		defer stopDrawing()
	}
	program, err := loadFile(cmd, args[0], &e.request)
	if err != nil {
		return err
	}
	p := newPrinter(cmd, args[0], e.request, false)
	for _, d := range program.Diagnostics {
		p.diagnostic(d)
	}
	s := e.pull(cmd.Context(), program)
	status, err := reportOutcome(cmd.Context(), p, s)
	if err != nil {
		return err
	}
	if s.Trace.Picture == nil {
		return exitFor(status)
	}
	file := draw(drawing, s.Scene(), e.format, e.figure)
	if file.limit != "" {
		p.note("drawing stopped at the " + file.limit + " limit; nothing is written" + p.advice(file.limit, program.System, program.Depth, e.request.Limits.Steps))
		return exit(exitLimited)
	}
	if file.err != nil {
		return file.err
	}
	if _, err := cmd.OutOrStdout().Write(file.text); err != nil {
		return err
	}
	return exitFor(status)
}

// pull runs the program no further than the step. The stepper is never closed,
// since a drawing that was given up reads from it until the process ends.
func (e *export) pull(ctx context.Context, program *core.Program) *stepper.Stepper {
	s := stepper.New(e.step)
	s.Start(program)
	s.Pull(ctx, 0)
	if !s.Reached(0) {
		return s
	}
	if needsGraphviz(s.Trace.Picture, e.figure) {
		go viz.Prepare()
	}
	s.Pull(ctx, e.step)
	return s
}

// reportOutcome prints the run's warnings, and why it fell short of its step if it did. It returns the status to exit with.
func reportOutcome(ctx context.Context, p *printer, s *stepper.Stepper) (trace.Status, error) {
	for _, d := range s.Warnings() {
		p.diagnostic(d)
	}
	outcome := s.Outcome()
	if outcome.Status == trace.Running && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		outcome = trace.Outcome{Status: trace.Limited, Limit: "time"}
	}
	status, advice := outcome.Status, p.advice(outcome.Limit, s.Program.System, s.Program.Depth, p.request.Limits.Steps)
	switch {
	case s.Reached(s.Target):
		status = trace.Complete
	case status == trace.Faulty && s.Fault() != nil:
		p.diagnostic(*s.Fault())
	case status == trace.Running:
		p.note("interrupted; there may be more")
		status = trace.Limited
	case status == trace.Limited && s.Trace.Picture == nil:
		p.note("stopped at the " + outcome.Limit + " limit before there was a picture; nothing is written" + advice)
	case status == trace.Limited:
		p.note("stopped at the " + outcome.Limit + " limit; there may be more" + advice)
	case status == trace.Complete && s.Target != stepper.End:
		return status, fmt.Errorf("there is no step %d; the last is %d", s.Target, s.Trace.Last())
	}
	return status, nil
}

// needsGraphviz reports whether the export may be a dependency graph. Graphviz is slow to start, and so starts beside the run.
func needsGraphviz(picture trace.Picture, figure int) bool {
	switch picture.(type) {
	case *trace.Graph:
		return true
	case *trace.Strata:
		return figure > 0
	}
	return false
}

// An exported holds the text of a file, or else the limit or the error that kept it from being made.
type exported struct {
	text  []byte
	limit string
	err   error
}

// draw exports a scene, and gives up when ctx is done. Not all drawing can be
// interrupted, so it has a goroutine of its own, which ends with the process.
func draw(ctx context.Context, scene viz.Scene, format string, figure int) exported {
	done := make(chan exported, 1)
	go func() {
		var (
			text bytes.Buffer
			err  error
		)
		limit := trace.Catch(func() { err = scene.Export(&text, format, figure) })
		done <- exported{text.Bytes(), limit, err}
	}()
	select {
	case file := <-done:
		return file
	case <-ctx.Done():
		return exported{limit: "time"}
	}
}
