// Models how activity unfolds after a stimulus, then predicts the response to a group of your own.
// Without ranks, gruunits and rank it takes longer: it chooses the rank, and compares more models.
// Writes: dynamics/model.npz, dynamics/report.html, dynamics/responses.csv
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

inputs = "suite2p=[" + folder + "suite2p] stimlog=[" + folder + "stimlog.csv]";
out = "out=[" + folder + "dynamics] overwrite";
run("ActiveStim Dynamics...", inputs + " rank=3 shrinkage=2 ranks=0 gruunits=0 " + out);
run("ActiveStim Predict...", "model=[" + folder + "dynamics] rois=[0-9] " + out);
