package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"fixlab/web"
)

const (
	defaultAddress = "127.0.0.1:8080"
	shutdownTime   = 5 * time.Second
)

func serveCommand() *cobra.Command {
	config, address := web.DefaultConfig(), defaultAddress
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the explorer (the default command)",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := serve(cmd, address, config); err != nil {
				fmt.Fprintln(cmd.ErrOrStderr(), "fixlab:", err)
				return exit(exitFaulty)
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&address, "addr", address, "where to listen; :8080 opens it to the network, and port 0 takes any free one")
	limitFlags(flags, &config.Limits, "one request")
	flags.Var(number(&config.MaxSteps), "max-steps", "limit on the steps of a run, however often it is continued")
	return cmd
}

func listen(ctx context.Context, address string, chosen bool) (net.Listener, error) {
	var config net.ListenConfig
	listener, err := config.Listen(ctx, "tcp", address)
	if err != nil && !chosen { // the usual port is often taken, and any other will do
		return config.Listen(ctx, "tcp", "127.0.0.1:0")
	}
	return listener, err
}

func serve(cmd *cobra.Command, address string, config web.Config) error {
	ctx := cmd.Context()
	handler, err := web.New(config)
	if err != nil {
		return err
	}
	listener, err := listen(ctx, address, cmd.Flags().Changed("addr"))
	if err != nil {
		return err
	}
	server := &http.Server{
		Handler: handler, BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 3*config.Limits.ProgramBytes + 1<<20, // a link may hold a whole program, escaped
	}
	at := listener.Addr().(*net.TCPAddr)
	if at.IP.IsUnspecified() {
		fmt.Fprintf(cmd.OutOrStdout(), "fixlab is at http://localhost:%d (and on every address of this machine)\n", at.Port)
	} else {
		fmt.Fprintf(cmd.OutOrStdout(), "fixlab is at http://%s\n", at)
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTime)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
