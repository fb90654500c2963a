// Fits Suite2p's registered movie (data.bin) twice: with Suite2p's weighted ROIs, and with the ROI Manager's outlines,
// which you could edit first. Any other motion-corrected stack will do in place of the first line.
// Writes: stack fit/connectivity.npy, outline fit/connectivity.npy
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");
inputs = "stimlog=[" + folder + "stimlog.csv] overwrite";

run("ActiveStim Open Movie...", "suite2p=[" + folder + "suite2p]");
movie = getImageID();
run("ActiveStim Fit Stack...", inputs + " suite2p=[" + folder + "suite2p] out=[" + folder + "stack fit]");

selectImage(movie);
run("ActiveStim Load ROIs...", "suite2p=[" + folder + "suite2p] image=front overwrite");
run("ActiveStim Fit Stack...", inputs + " out=[" + folder + "outline fit]");
