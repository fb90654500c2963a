package org.activestim.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.activestim.linalg.Matrix;
import org.junit.jupiter.api.Test;

class PageTest {
    private static final String HOSTILE = "</script><img src=x onerror=\"alert(1)\">";

    private static BufferedImage picture(HeatMap map) throws IOException {
        String base64 = map.html().replaceAll("(?s).*base64,([^\"]*)\".*", "$1");
        return javax.imageio.ImageIO.read(
                new ByteArrayInputStream(Base64.getDecoder().decode(base64)));
    }

    @Test
    void textStaysTextEverywhereAndNothingIsFetched() {
        double[] values = {1, Double.NaN};
        Page page = new Page(HOSTILE, HOSTILE).headline(HOSTILE, HOSTILE).warnings(List.of(HOSTILE));
        page.section(HOSTILE)
                .text(HOSTILE)
                .show(
                        new Chart(HOSTILE, HOSTILE, HOSTILE)
                                .band(HOSTILE, values, values, values)
                                .caption(HOSTILE),
                        new HeatMap(HOSTILE, Matrix.identity(2), HOSTILE, HOSTILE).unit(HOSTILE),
                        new Table(HOSTILE, HOSTILE).row(HOSTILE));
        String html = page.html();
        assertThat(html).doesNotContain("<img src=x", "onerror=\"", "src=\"http", "href=");
        assertThat(html).contains("&lt;/script&gt;", "Chart.js v4", "[1,null]");
    }

    @Test
    void heatMapsPutRowsDownAndShowSignAndGaps() throws IOException {
        Matrix values = new Matrix(2, 3, new double[] {0, 5, Double.NaN, -1, 0, 0});
        BufferedImage image = picture(new HeatMap("", values, "", "").limit(1));
        assertThat(image.getWidth()).isEqualTo(3);
        assertThat(image.getRGB(0, 0) & 0xffffff).isEqualTo(0xffffff);
        assertThat(image.getRGB(1, 0) & 0xffffff).isEqualTo(Palette.diverging(1));
        assertThat(image.getRGB(0, 1) & 0xffffff).isEqualTo(Palette.diverging(-1));
        assertThat(image.getRGB(2, 0) & 0xffffff).isEqualTo(0xc8c8c8);
    }

    @Test
    void aShrunkHeatMapKeepsALoneConnection() throws IOException {
        Matrix values = new Matrix(2, 3000);
        values.set(1, 1501, -1);
        BufferedImage image = picture(new HeatMap("", values, "", ""));
        assertThat(image.getWidth()).isEqualTo(1000);
        assertThat(image.getRGB(500, 1) & 0xffffff).isEqualTo(Palette.diverging(-1));
    }

    @Test
    void histogramsCountEveryFiniteValue() {
        String html = new Chart("", "", "")
                .histogram("", new double[] {0, 0.1, 1.5, 3, Double.NaN})
                .html();
        assertThat(html).contains("[0,1,2,3]", "[2,1,1,0]");
    }

    @Test
    void numbersReadWell() {
        assertThat(Numbers.brief(0.012345)).isEqualTo("0.0123");
        assertThat(Numbers.brief(1200)).isEqualTo("1200");
        assertThat(Numbers.count(33700)).isEqualTo("33,700");
        assertThat(Numbers.percent(0.05)).isEqualTo("5%");
        assertThat(Numbers.percent(0.456)).isEqualTo("46%");
    }
}
