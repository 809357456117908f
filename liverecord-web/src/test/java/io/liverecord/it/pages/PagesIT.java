package io.liverecord.it.pages;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.it.app.pages.Signs;
import io.liverecord.it.harness.OnServer;
import io.liverecord.test.LiveClient;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.SAXParserFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

class PagesIT extends OnServer {
    @ParameterizedTest
    @ValueSource(strings = {"sign.jsp", "sign.xhtml"})
    void aPageNamesTheRecordAsTheSocketDoesAndEscapesItOnce(String page) throws Exception {
        String key = "ShopSign-" + Signs.CODE;

        assertThat(bindings(app().anonymous().get(page).ok().body()))
                .containsExactly(
                        "destroy-from=" + key, "update-from=" + key + "-text", "update-from=" + key + "-is_lit");
        try (LiveClient client = LiveClient.connect(app().base())) {
            assertThat(client.follow("ShopSign", Signs.CODE).records().get(0)).containsOnlyKeys("id", "text", "is_lit");
        }
    }

    private static List<String> bindings(String markup) throws Exception {
        List<String> found = new ArrayList<>();
        DefaultHandler handler = new DefaultHandler() {
            @Override
            public void startElement(String uri, String local, String name, Attributes attributes) {
                for (String kind : List.of("destroy-from", "update-from")) {
                    String value = attributes.getValue("data-live-record-" + kind);
                    if (value != null) {
                        found.add(kind + "=" + value);
                    }
                }
            }
        };
        SAXParserFactory.newInstance().newSAXParser().parse(new InputSource(new StringReader(markup.strip())), handler);
        return found;
    }
}
