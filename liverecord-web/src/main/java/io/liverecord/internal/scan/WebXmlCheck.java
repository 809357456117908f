package io.liverecord.internal.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.liverecord.internal.Mistakes;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.regex.Pattern;

/**
 * Fails a WAR whose web.xml keeps the server from starting our listeners. It would deploy, and have no socket. Only CDI
 * still runs our code then, and it has no servlet context to read the file from.
 */
public class WebXmlCheck implements Extension {
    private static final String LIBRARIES = "/WEB-INF/lib/";
    private static final Pattern METADATA_COMPLETE =
            Pattern.compile("<web-app[^>]*metadata-complete\\s*=\\s*[\"']true");
    private static final Pattern INCLUDES_US = Pattern.compile("<others\\b|<name>\\s*liverecord_web\\s*</name>");

    void check(@Observes AfterBeanDiscovery event) {
        String xml = webXml().replaceAll("(?s)<!--.*?-->", "");
        if (METADATA_COMPLETE.matcher(xml).find()) {
            event.addDefinitionError(
                    new Mistakes.Found(
                            "LiveRecord cannot start: with metadata-complete=\"true\" in web.xml, the server ignores"
                                    + " the listeners of liverecord-web. Remove it. An <absolute-ordering> also limits what is scanned."));
        } else if (xml.contains("<absolute-ordering")
                && !INCLUDES_US.matcher(xml).find()) {
            event.addDefinitionError(new Mistakes.Found(
                    "LiveRecord cannot start: web.xml keeps the server from starting liverecord-web. Add"
                            + " <name>liverecord_cdi</name><name>liverecord_ejb</name><name>liverecord_web</name> to its"
                            + " <absolute-ordering>."));
        }
    }

    /** Found from the place of our own jar. Empty if the WAR has none, or the server keeps its jars elsewhere. */
    private static String webXml() {
        String self = String.valueOf(WebXmlCheck.class.getResource("WebXmlCheck.class"));
        if (!self.contains(LIBRARIES)) {
            return "";
        }
        String war = self.substring(0, self.lastIndexOf(LIBRARIES)).replaceFirst("^\\w*jar:", "");
        try (InputStream file = new URL(war + "/WEB-INF/web.xml").openStream()) {
            return new String(file.readAllBytes(), ISO_8859_1);
        } catch (IOException absent) {
            return "";
        }
    }
}
