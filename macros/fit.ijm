// Fits one experiment: a folder that holds suite2p/ and stimlog.csv, as ActiveStim Demo writes them.
// Writes: fit/connectivity.npy, fit/connections.csv, fit/report.html
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

inputs = "suite2p=[" + folder + "suite2p] stimlog=[" + folder + "stimlog.csv]";
run("ActiveStim Inspect...", inputs);
run("ActiveStim Fit...", inputs + " out=[" + folder + "fit] overwrite");
