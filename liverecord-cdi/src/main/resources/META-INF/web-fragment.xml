<?xml version="1.0" encoding="UTF-8"?>
<web-fragment xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/web-fragment_6_0.xsd"
    version="6.0">
  <name>liverecord_cdi</name>

  <!-- These find the only persistence unit. An application with several repeats them in web.xml, and names one. -->
  <persistence-unit-ref>
    <persistence-unit-ref-name>liverecord/unit</persistence-unit-ref-name>
  </persistence-unit-ref>
  <persistence-context-ref>
    <persistence-context-ref-name>liverecord/context</persistence-context-ref-name>
  </persistence-context-ref>
</web-fragment>
