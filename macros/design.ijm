// Chooses the next 50 groups from the trials so far, with a rest for each cell and a few blank trials.
// Writes: design/groups.csv, design/groups.npy, design/groups.html
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

inputs = "suite2p=[" + folder + "suite2p] stimlog=[" + folder + "stimlog.csv]";
limits = "count=50 groupsize=5 rest=2 blanks=0.1";
run("ActiveStim Design...", inputs + " " + limits + " out=[" + folder + "design] overwrite");
