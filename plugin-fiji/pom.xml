<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.activestim</groupId><artifactId>activestim</artifactId><version>1.0.0</version>
  </parent>
  <artifactId>activestim-fiji</artifactId>
  <name>ActiveStim for Fiji and the shell</name>

  <dependencies>
    <dependency>
      <groupId>org.activestim</groupId><artifactId>activestim-core</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId><artifactId>picocli</artifactId><version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId><artifactId>ij</artifactId><version>${ij.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.scijava</groupId><artifactId>scijava-common</artifactId><version>${scijava.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
