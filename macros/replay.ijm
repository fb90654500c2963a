// Asks how much sooner an active order of a recording's own trials would have taught the same.
// Writes: replay/replay.csv, replay/replay.html
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

inputs = "suite2p=[" + folder + "suite2p] stimlog=[" + folder + "stimlog.csv]";
run("ActiveStim Replay...", inputs + " splits=3 out=[" + folder + "replay] overwrite");
