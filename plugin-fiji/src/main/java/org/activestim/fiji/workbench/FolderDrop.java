package org.activestim.fiji.workbench;

import java.awt.Component;
import java.awt.Container;
import java.awt.datatransfer.DataFlavor;
import java.awt.datatransfer.UnsupportedFlavorException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.TransferHandler;
import javax.swing.text.JTextComponent;

/** Takes a folder or file that is dropped on the window. */
final class FolderDrop extends TransferHandler {
    private static final long serialVersionUID = 1L;

    private final transient Consumer<Path> onDrop;

    FolderDrop(Consumer<Path> onDrop) {
        this.onDrop = onDrop;
    }

    /** Text would take a drop for itself, or refuse it. */
    static void letThrough(Component part) {
        if (part instanceof JTextComponent) {
            part.setDropTarget(null);
        }
        if (part instanceof Container) {
            Arrays.stream(((Container) part).getComponents()).forEach(FolderDrop::letThrough);
        }
    }

    @Override
    public boolean canImport(TransferSupport drop) {
        boolean files = drop.isDataFlavorSupported(DataFlavor.javaFileListFlavor);
        if (files && drop.isDrop() && (drop.getSourceDropActions() & COPY) != 0) {
            drop.setDropAction(COPY); // after a move, a file manager may delete the folder
            return true;
        }
        return files && !drop.isDrop();
    }

    @Override
    public boolean importData(TransferSupport drop) {
        try {
            List<?> files = (List<?>) drop.getTransferable().getTransferData(DataFlavor.javaFileListFlavor);
            files.stream().findFirst().ifPresent(file -> onDrop.accept(((File) file).toPath()));
            return !files.isEmpty();
        } catch (UnsupportedFlavorException | IOException notFiles) {
            return false;
        }
    }
}
