// Saves the change in the movie after the first group of the log was lit. Use roi=N for all the trials of one cell.
// Writes: difference.tif, difference.png
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

run("ActiveStim Open Movie...", "suite2p=[" + folder + "suite2p]");
run("ActiveStim Difference Image...", "suite2p=[" + folder + "suite2p] stimlog=[" + folder + "stimlog.csv] group=0");
saveAs("Tiff", folder + "difference.tif");
run("Calibration Bar...", "location=[Upper Right] fill=None label=Black number=3 decimal=0 font=10 zoom=0.6 overlay");
saveAs("PNG", folder + "difference.png");
