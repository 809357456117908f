<?xml version="1.0" encoding="UTF-8"?>
<web-fragment xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/web-fragment_6_0.xsd"
    version="6.0">
  <name>liverecord_ejb</name>

  <!--
    These find the only persistence unit. An application with several repeats them in web.xml, and names one.
    They are looked up, but without a target WildFly fails to merge them with "Null injectionTargets".
    They are in this jar because Payara applies the fragments in an EAR's lib/ to every WAR, which may see no unit.
  -->
  <persistence-unit-ref>
    <persistence-unit-ref-name>liverecord/unit</persistence-unit-ref-name>
    <injection-target>
      <injection-target-class>io.liverecord.internal.persistence.PersistenceUnitChoice</injection-target-class>
      <injection-target-name>factory</injection-target-name>
    </injection-target>
  </persistence-unit-ref>
  <persistence-context-ref>
    <persistence-context-ref-name>liverecord/context</persistence-context-ref-name>
    <injection-target>
      <injection-target-class>io.liverecord.internal.persistence.PersistenceUnitChoice</injection-target-class>
      <injection-target-name>shared</injection-target-name>
    </injection-target>
  </persistence-context-ref>
</web-fragment>
