// Draws Suite2p's cells on its mean image, and saves the picture and the ROI Manager's list.
// Writes: rois.png, RoiSet.zip
folder = getArgument();
if (folder == "") folder = getDirectory("Choose the experiment folder");

run("ActiveStim Load ROIs...", "suite2p=[" + folder + "suite2p] image=mean overwrite");
roiManager("Save", folder + "RoiSet.zip");
run("Flatten", "slice");
saveAs("PNG", folder + "rois.png");
