package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/viz"
)

func exportCommand() *cobra.Command {
	request := core.Request{Limits: core.DefaultLimits()}
	var (
		format       string
		step, figure int
	)
	cmd := &cobra.Command{
		Use:   "export FILE --format latex|svg|dot",
		Short: "Write a view's picture as LaTeX, SVG or DOT",
		Long: "Write a view's picture at one step to standard output, for the first query. FILE may be - for standard input.\n" +
			"Exit codes: 0 the step was reached, 1 an error in the program, 2 wrong usage, 3 stopped at a limit before it.",
		Example: `  fixlab export family.pl --query 'anc(ann, X)' --view sld --step 5 --format svg > tree.svg`,
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !slices.Contains([]string{"latex", "svg", "dot"}, format) {
				return errors.New("give --format latex, svg or dot")
			}
			if step < -1 {
				return errors.New("give --step a number from 0, or -1 for the last")
			}
			program, err := loadFile(cmd, args[0], &request)
			if err != nil {
				return err
			}
			return export(cmd, newPrinter(cmd, args[0], request, false), program, format, step, figure)
		},
	}
	cmd.Flags().StringVar(&format, "format", "", "latex, svg or dot")
	cmd.Flags().IntVar(&step, "step", -1, "the step to show; -1 is the last")
	cmd.Flags().Var(number(&figure), "figure", "a figure beside the picture, such as a plot, from 1; 0 is the picture")
	requestFlags(cmd.Flags(), &request)
	return cmd
}

// export runs the program no further than the step.
func export(cmd *cobra.Command, p *printer, program *core.Program, format string, step, figure int) error {
	for _, d := range program.Diagnostics {
		p.diagnostic(d)
	}
	run, steps := program.Start(), &trace.Trace{}
	defer run.Close()
	for e := range run.Events(cmd.Context()) {
		if steps.Add(e); steps.Last() == step {
			break
		}
	}
	status, reached := run.Outcome().Status, step >= 0 && steps.Last() == step
	switch limit := run.Outcome().Limit; {
	case reached:
		status = trace.Complete
	case status == trace.Faulty && run.Fault() != nil:
		p.diagnostic(*run.Fault())
	case status == trace.Running:
		p.note("interrupted; there may be more")
		status = trace.Limited
	case status == trace.Limited:
		p.note("stopped at the " + limit + " limit; there may be more" + p.advice(limit, program))
	case status == trace.Complete && step >= 0:
		return fmt.Errorf("there is no step %d; the last is %d", step, steps.Last())
	}
	if steps.Picture != nil {
		if err := (viz.Scene{Trace: steps, Step: steps.Last()}).Export(cmd.OutOrStdout(), format, figure); err != nil {
			return err
		}
	}
	return exitFor(status)
}
