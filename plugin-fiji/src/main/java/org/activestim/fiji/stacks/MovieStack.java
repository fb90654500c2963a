package org.activestim.fiji.stacks;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import org.activestim.response.pixels.Movie;

/** A movie as a virtual stack of 32-bit images, each read when it is asked for. */
public final class MovieStack extends VirtualStack {
    private final Movie movie;

    private MovieStack(Movie movie) {
        super(movie.widthPixels(), movie.heightPixels());
        this.movie = movie;
        setBitDepth(32);
    }

    /** Planes become slices. */
    public static ImagePlus imageOf(Movie movie, String title) {
        ImagePlus image = new ImagePlus(title, new MovieStack(movie));
        image.setDimensions(1, movie.planeCount(), movie.frameCount());
        image.setOpenAsHyperStack(movie.planeCount() > 1);
        return image;
    }

    @Override
    public ImageProcessor getProcessor(int slice) {
        int index = translate(slice) - 1;
        float[] pixels = new float[getWidth() * getHeight()];
        movie.read(index % movie.planeCount(), index / movie.planeCount(), pixels);
        return new FloatProcessor(getWidth(), getHeight(), pixels);
    }

    @Override
    public int getSize() {
        return movie.planeCount() * movie.frameCount();
    }

    @Override
    public int size() {
        return getSize();
    }

    /** ImageJ counts from 1; Suite2p and stimulation logs count from 0. */
    @Override
    public String getSliceLabel(int slice) {
        return "frame " + (translate(slice) - 1) / movie.planeCount();
    }

    @Override
    public void deleteSlice(int slice) {
        throw new UnsupportedOperationException("The movie on disk is not changed; duplicate a part of it instead");
    }
}
