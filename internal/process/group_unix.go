//go:build unix

package process

import (
	"errors"
	"io"
	"os/exec"
	"syscall"
)

// watchdog leads the process group. Its input ends when schedlab does, however
// that happens, and it then takes the group down with it.
const watchdog = `trap '' HUP INT TERM; read _; [ -z "$1" ] || rm -rf -- "$1"; kill -s KILL 0`

// group is a program and all that it starts.
type group struct {
	leader   *exec.Cmd
	lifeline io.Closer
	program  *exec.Cmd
	// strangers are other people's processes, which need not be read at every sample.
	strangers map[int]bool
}

func startGroup(cmd *exec.Cmd, temporary string) (*group, error) {
	g := &group{leader: exec.Command("/bin/sh", "-c", watchdog, "schedlab-watchdog", temporary), program: cmd}
	g.leader.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	var err error
	if g.lifeline, err = g.leader.StdinPipe(); err != nil {
		return nil, err
	}
	if err := g.leader.Start(); err != nil {
		return nil, err
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.leader.Process.Pid}
	tieToParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		g.close()
		return nil, err
	}
	return g, nil
}

// entry is a row of the system's process table.
type entry struct {
	pid, parent, group int
	resident           int64 // bytes
}

// members lists the group, and its descendants that have left it.
func (g *group) members() []entry {
	var members []entry
	children, strangers := map[int][]entry{}, map[int]bool{}
	for _, process := range processTable(g.strangers) {
		strangers[process.pid] = true
		if process.group == g.leader.Process.Pid || process.pid == g.program.Process.Pid {
			members = append(members, process)
		} else {
			children[process.parent] = append(children[process.parent], process)
		}
	}
	for i := 0; i < len(members); i++ {
		members = append(members, children[members[i].pid]...)
		delete(strangers, members[i].pid)
	}
	g.strangers = strangers
	return members
}

func (g *group) memory() int64 {
	var total int64
	for _, member := range g.members() {
		if member.pid != g.leader.Process.Pid {
			total += member.resident
		}
	}
	return total
}

// kill ends a program that is still running. Killing fails only for the dead.
func (g *group) kill() {
	for _, member := range g.members() {
		_ = syscall.Kill(member.pid, syscall.SIGKILL)
	}
	_ = g.program.Process.Kill()
}

// close ends whatever the program left behind. The leader lives until now, so
// the group's id cannot have been reused.
func (g *group) close() {
	// A program such as timeout(1) makes a group of its own.
	if g.program.Process != nil {
		_ = syscall.Kill(-g.program.Process.Pid, syscall.SIGKILL)
	}
	_ = syscall.Kill(-g.leader.Process.Pid, syscall.SIGKILL)
	_ = g.leader.Wait()
	g.lifeline.Close()
}

// Interrupted reports whether Run's error is the kind of ending that a
// terminal or a batch system brings to every process of a job at once.
func Interrupted(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok {
		return false
	}
	status, _ := exit.Sys().(syscall.WaitStatus)
	const fromShell = 128
	return status.Signaled() && status.Signal() == syscall.SIGTERM || status.ExitStatus() == fromShell+int(syscall.SIGTERM)
}
