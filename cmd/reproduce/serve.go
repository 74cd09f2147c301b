package main

import (
	"fmt"
	"os/exec"
	"runtime"

	"github.com/spf13/cobra"

	"reproduce/internal/notebook"
)

type serveFlags struct {
	runFlags
	port   int
	noOpen bool
}

func newServeCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve STUDY",
		Short: "Show a study's report live, and review and edit its beats",
		Long: `Serve prints an address on this computer and opens it in the browser. The page
shows the study's report, and follows its files as they are saved. From there a
blind review screen shows every beat, and writes your edits to the table that
the cohort names with edits:. The report is also written under --out, as by run.

It works offline, and until it is interrupted.`,
		Example: `  reproduce serve my-lab/study.yaml
  reproduce serve my-lab --port 8123 --no-open`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeStudies,
		RunE:              f.serve,
	}
	f.addFlags(cmd)
	cmd.Flags().StringVar(&f.out, "out", "out", "folder for the report")
	cmd.Flags().IntVar(&f.port, "port", 0, "port on 127.0.0.1 (default: any that is free)")
	cmd.Flags().BoolVar(&f.noOpen, "no-open", false, "do not open the browser")
	return cmd
}

func (f *serveFlags) serve(cmd *cobra.Command, args []string) error {
	if f.port < 0 || f.port > 65535 {
		return usagef("--port is %d; give one from 1 to 65535, or leave it out", f.port)
	}
	f.chooseCache()
	n, err := notebook.Listen(notebook.Options{Options: f.options(), Study: args[0], OutDir: f.out, Port: f.port, Log: cmd.ErrOrStderr()})
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), n.Address())
	fmt.Fprintf(cmd.ErrOrStderr(), "To review without seeing the report first: %sreview\nPress Ctrl+C to stop.\n", n.Address())
	if !f.noOpen && openBrowser(n.Address()) != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "No browser could be opened; paste the address into one.")
	}
	if err = n.Serve(cmd.Context()); err == nil && n.Stale() {
		fmt.Fprintln(cmd.ErrOrStderr(), "The latest report was not written; reproduce run writes it. Any edits are saved.")
	}
	return err
}

func openBrowser(address string) error {
	opener := exec.Command("xdg-open", address)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", address)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	err := opener.Start()
	if err == nil {
		go func() { _ = opener.Wait() }() // the address is printed, should it fail
	}
	return err
}
